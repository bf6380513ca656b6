# yaml-language-server: $schema=scenario.schema.json
version: 1
name: bank
description: >
  A retail bank on a weekday morning, at about 100 transactions per second, with an online image copy running. It is
  healthy but for the interest job, which keeps a few account pages locked while it waits for a file, so that a payment
  is nearly always queued behind it.
warmUp: 5s
cpus: 4
extends: [parts/bank-db2.yaml, parts/bank-ims.yaml]
volumes:
  # A remote vault: the image copy takes most of its five minutes.
  - { name: VLT001, serviceTime: { mean: 230ms, distribution: uniform }, paths: 4 }
db2:
  jobs:
    # It arrives a second after each commit of the interest job, which then locks the same pages again.
    - plan: PAYORDER
      connection: cics
      from: CICSPROD
      transaction: STO1
      authid: CICSUSER
      package: STDORDER
      collection: RETAIL
      at: 51s
      every: 50s
      steps:
        - update:
            {
              object: PAYDB.ACCOUNTS,
              page: 6,
              text: "UPDATE ACCOUNTS SET BALANCE = BALANCE - :AMOUNT WHERE ACCT_NO = :PAYER",
            }
        - commit
    - name: VAULT
      plan: DSNUTIL
      connection: utility
      authid: DBADMIN
      jobName: JRNLCOPY
      every: 5m
      steps:
        - utility: { type: COPY, object: PAYDB.JOURNAL, shareLevel: CHANGE, volume: VLT001 }

# yaml-language-server: $schema=scenario.schema.json
version: 1
name: nightly-maintenance
description: >
  A maintenance window on the bank: image copies, a load, a REORG, statistics, rebinds, a log switch and a parallel
  report, beside what is left of the online work. One REORG cannot drain the account pages and stays stopped.
extends: parts/bank-without-copy.yaml
start: 2026-01-06T01:00:00Z
warmUp: 30s
volumes:
  - { name: CPY001, serviceTime: { mean: 30ms, distribution: uniform }, perPage: 1ms, paths: 2 }
db2:
  bufferPools:
    - { name: BP3, pages: 2000 }
  tableSpaces:
    - {
        name: HISTDB.POSTINGS,
        pages: 120000,
        partitions: 4,
        bufferPool: BP3,
        volume: [DBV001, DBV002],
        indexLevels: 3,
        primary: 30000,
        secondary: 3600,
      }
  routines:
    - { name: RISKCALC, kind: function, schema: RISK, steps: [cpu: 2ms] }
  jobs:
    - { plan: BALANCE, perSecond: 5 }
    - { plan: CARDAUTH, perSecond: 3 }
    - { plan: DISTSERV, perSecond: 2 }
    - name: COPIES
      plan: DSNUTIL
      connection: utility
      authid: DBADMIN
      jobName: NITECOPY
      at: 5s
      steps:
        - utility: { type: COPY, object: PAYDB.ACCOUNTS, shareLevel: CHANGE, volume: CPY001 }
        - utility: { type: COPY, object: CUSTDB.CUSTOMER, volume: CPY001 }
        - utility: { type: COPY, object: CARDDB.CARDS, shareLevel: CHANGE, volume: CPY001 }
        - archiveLog: {}
    - name: HISTORY
      plan: DSNUTIL
      connection: utility
      authid: DBADMIN
      jobName: NITEHIST
      at: 2m
      steps:
        - utility: { type: LOAD, object: HISTDB.POSTINGS, rows: 500000, volume: CPY001 }
        - utility: { type: REORG, object: HISTDB.POSTINGS, volume: CPY001 }
        - utility: { type: RUNSTATS, object: HISTDB.POSTINGS }
        - bind: { action: rebind, collection: RETAIL, package: BALINQ }
        - bind: { action: rebind, collection: CARDS, package: AUTHCHK }
        - archiveLog: { quiesce: 5s }
    - name: ACCOUNTS
      plan: DSNUTIL
      connection: utility
      authid: DBADMIN
      jobName: NITEACCT
      at: 5m5s
      steps:
        - utility:
            { type: REORG, object: PAYDB.ACCOUNTS, shareLevel: REFERENCE, drainWait: 5s, retries: 2, retryDelay: 10s }
    - plan: RISKRPT
      jobName: NITERISK
      authid: BATCHUSR
      at: 10s
      steps:
        - repeat:
            times: 25
            steps:
              - select:
                  object: HISTDB.POSTINGS
                  scan: 120000
                  degree: 4
                  rows: 50
                  sort: true
                  function: RISKCALC
                  text: SELECT BRANCH, RISKCALC(SUM(AMOUNT)) FROM POSTINGS GROUP BY BRANCH
              - commit

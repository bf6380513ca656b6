# yaml-language-server: $schema=scenario.schema.json
version: 1
name: reorg-behind-reader
description: >
  An online REORG of the customer table space reaches its switch and must drain every claimer, but a report has been
  reading for minutes without a commit. New work queues behind the drain until the REORG times out, and again on each
  retry. T.H and L show the waits; cancel the reader or terminate the utility to end it.
extends: parts/bank-without-copy.yaml
warmUp: 80s
db2:
  jobs:
    - plan: CUSTRPT
      jobName: MKTRPT01
      authid: MARKETNG
      at: 5s
      steps:
        - repeat:
            times: 1200
            steps:
              - select:
                  object: CUSTDB.CUSTOMER
                  rows: 20
                  sequential: true
                  isolation: UR
                  text: SELECT NAME, SEGMENT FROM CUSTOMER ORDER BY CUST_NO WITH UR
              - think: 1s
        - commit
    - name: REORG
      plan: DSNUTIL
      connection: utility
      jobName: REORGCUS
      authid: DBADMIN
      at: 40s
      steps:
        - utility:
            type: REORG
            object: CUSTDB.CUSTOMER
            shareLevel: CHANGE
            volume: ARC001
            drainWait: 3m
            retries: 3
            retryDelay: 30s

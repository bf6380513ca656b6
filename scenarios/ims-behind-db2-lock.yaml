# yaml-language-server: $schema=scenario.schema.json
version: 1
name: ims-behind-db2-lock
description: >
  A Db2 batch job updates a page and does not commit for ten minutes. Every payment needs that page, so each region
  waits in its SQL call, and the messages behind them queue. Cancelling the job's thread clears it.
warmUp: 1m
cpus: 4
db2:
  jobs:
    - plan: HOLDER
      jobName: NIGHTLY1
      at: 10s
      steps:
        - update: { object: PAYDB.ACCOUNTS, page: 7 }
        - think: 10m
        - commit
ims:
  regions:
    - { type: MPP, classes: [1], count: 3 }
  transactions:
    - code: PAY1
      psb: PAYPSB
      plan: PAYMENT
      perSecond: 5
      steps:
        - cpu: { mean: 10ms }
        - update: { object: PAYDB.ACCOUNTS, page: 7 }

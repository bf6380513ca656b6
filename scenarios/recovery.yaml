# yaml-language-server: $schema=scenario.schema.json
version: 1
name: recovery
description: >
  The card table space is damaged and in RECOVER-pending, so every authorization fails. A job restores the image copy,
  waits for an archive tape, applies the log and rebuilds the index. Then the authorizations work again.
extends: parts/bank-without-copy.yaml
warmUp: 30s
volumes:
  - { name: CPY001, serviceTime: { mean: 30ms, distribution: uniform }, perPage: 1ms, paths: 2 }
db2:
  log: { tapeMount: 45s }
  tableSpaces:
    - { name: CARDDB.CARDS, state: RECP, changesSinceCopy: 600000 }
  jobs:
    - name: RECOVER
      plan: DSNUTIL
      connection: utility
      authid: DBADMIN
      jobName: RCVRCARD
      at: 20s
      steps:
        - utility: { type: RECOVER, object: CARDDB.CARDS, volume: CPY001 }
        - utility: { type: REBUILD, object: CARDDB.CARDS }

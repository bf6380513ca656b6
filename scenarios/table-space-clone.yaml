# yaml-language-server: $schema=scenario.schema.json
version: 1
name: table-space-clone
description: >
  A test copy of the customer table space, made without stopping production: an online image copy, a RECOVER of that
  copy and its log into another table space, a new index and statistics. The testers' queries fail until it is ready.
extends: parts/bank-without-copy.yaml
warmUp: 30s
volumes:
  - { name: CPY001, serviceTime: { mean: 30ms, distribution: uniform }, perPage: 1ms, paths: 2 }
  - { name: TST001, serviceTime: { mean: 3ms }, perPage: 60us, paths: 2 }
db2:
  tableSpaces:
    - { name: TESTDB.CUSTOMER, pages: 30000, volume: TST001, indexLevels: 3, state: STOP }
  jobs:
    - name: CLONE
      plan: DSNUTIL
      connection: utility
      authid: DBADMIN
      jobName: CLONECUS
      at: 10s
      steps:
        - utility: { type: COPY, object: CUSTDB.CUSTOMER, shareLevel: CHANGE, volume: CPY001 }
        - startDatabase: { object: TESTDB.CUSTOMER, access: UT }
        - utility: { type: RECOVER, object: TESTDB.CUSTOMER, from: CUSTDB.CUSTOMER, volume: CPY001 }
        - utility: { type: REBUILD, object: TESTDB.CUSTOMER }
        - utility: { type: RUNSTATS, object: TESTDB.CUSTOMER }
        - startDatabase: { object: TESTDB.CUSTOMER }
    - plan: CUSTTEST
      connection: tso
      authid: TESTER01
      at: 20s
      every: 20s
      steps:
        - select:
            {
              object: TESTDB.CUSTOMER,
              rows: 10,
              dynamic: true,
              text: "SELECT * FROM TESTDB.CUSTOMER FETCH FIRST 10 ROWS ONLY",
            }

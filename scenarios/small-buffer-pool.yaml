# yaml-language-server: $schema=scenario.schema.json
version: 1
name: small-buffer-pool
description: >
  The bank with BP1 cut to a twentieth of its size, and its accounts on an old disk that cannot keep up with the extra
  reads. R.A shows the poor hit ratio, and zooming shows the page sets that are read. ALTER BUFFERPOOL(BP1) VPSIZE(6000)
  restores it as the pool fills again.
extends: quiet-bank
warmUp: 1m
volumes:
  - { name: DBV001, serviceTime: { mean: 14500us }, paths: 1 }
db2:
  bufferPools:
    - { name: BP1, pages: 300 }
  tableSpaces:
    - { name: PAYDB.ACCOUNTS, indexInMemory: false, hot: { share: 0.9 } }
    - { name: CUSTDB.CUSTOMER, indexInMemory: false, hot: { share: 0.9 } }

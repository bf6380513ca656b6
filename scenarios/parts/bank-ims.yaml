# yaml-language-server: $schema=../scenario.schema.json
# The bank's IMS system and its volumes. Its payments update Db2, where some wait for the interest job's lock.
version: 1
volumes:
  - { name: IMS001, serviceTime: { mean: 3ms }, perPage: 100us, paths: 4 }
  - { name: IMS002, serviceTime: { mean: 4ms }, perPage: 100us, paths: 2 }
  - { name: IMSLIB, serviceTime: { mean: 3ms }, paths: 2 }
  - { name: IMSLOG, serviceTime: { mean: 700us, distribution: uniform }, paths: 2 }
  - { name: PAGE01, serviceTime: { mean: 6ms }, paths: 4 }
storage: { megabytes: 4096, otherWork: 2200, pagesPerCpuSecond: 6000, volume: PAGE01 }
ims:
  name: IMS1
  lockManager: PI
  checkpointEvery: 2m
  workingSet: 400
  costs:
    schedule: 150us
    loadBlock: 200us
    message: 80us
    dliCall: 120us
    syncPoint: 100us
    backout: 300us
    checkpoint: 15ms
  pools:
    {
      psb: 1200,
      dmb: 400,
      psbw: 400,
      mfs: 200,
      queueBuffers: 500,
      fastPathBuffers: 20,
      shortMessages: 200000,
      longMessages: 50000,
    }
  dataSets:
    {
      acblib: IMSLIB,
      pgmlib: IMSLIB,
      format: IMSLIB,
      shmsg: IMS002,
      lgmsg: IMS002,
      wads: IMSLOG,
      olds: IMSLOG,
      rds: IMSLOG,
    }
  bufferPools:
    - { name: VSAM4K, type: VSAM, buffers: 3000 }
    - { name: OSAM8K, type: OSAM, buffers: 1500 }
  databases:
    - {
        name: CUSTOMER,
        type: VSAM,
        blocks: 40000,
        hot: { blocks: 1000, share: 0.8 },
        bufferPool: VSAM4K,
        volume: IMS001,
        dmbSize: 24,
      }
    - {
        name: LOANS,
        type: OSAM,
        blocks: 20000,
        hot: { blocks: 600, share: 0.75 },
        bufferPool: OSAM8K,
        volume: IMS002,
        dmbSize: 16,
      }
    - {
        name: HISTORY,
        type: OSAM,
        blocks: 30000,
        hot: { blocks: 300, share: 0.9 },
        bufferPool: OSAM8K,
        volume: IMS002,
        dmbSize: 12,
        secondaryIndex: true,
      }
    - { name: BRANCH, type: VSAM, blocks: 200, bufferPool: VSAM4K, volume: IMS001, dmbSize: 8 }
    - { name: ATMAREA, type: DEDB, blocks: 10000, volume: IMS001, dmbSize: 8 }
  psbs:
    - { name: PAYPSB, size: 48, workSize: 16, preload: true }
    - { name: INQPSB, size: 32, workSize: 8, preload: true }
    - { name: LOANPSB, size: 64, workSize: 24 }
    - { name: ADVPSB, size: 24, workSize: 8 }
    - { name: ATMPSB, size: 16, workSize: 8, resident: true, preload: true }
    - { name: ARCHPSB, size: 32, workSize: 8 }
    - { name: AUDPSB, size: 40, workSize: 16 }
  terminals:
    - { name: TELL, count: 12, node: BRANCH01, sendTime: { mean: 6ms, distribution: uniform } }
    - { name: ATM, count: 4, node: ATMNET, sendTime: { mean: 3ms, distribution: uniform } }
    - { name: PRT, count: 2, node: BRANCH01, printer: true, sendTime: 400ms }
  regions:
    - { name: IMS1MPP, type: MPP, classes: [1, 2], count: 6, wfi: true, workingSet: 60 }
    - { name: IMS1MPQ, type: MPP, classes: [3, 2, 1], count: 2, workingSet: 60 }
    - { name: IMS1IFP1, type: IFP, transaction: ATM1, workingSet: 40 }
    - { name: IMS1ARCH, type: BMP, transaction: ARCH, wfi: true, workingSet: 50 }
  transactions:
    - code: PAY1
      class: 1
      priority: 8
      psb: PAYPSB
      plan: PAYMENT
      package: PAYPOST
      collection: RETAIL
      authid: [TELLER01, TELLER02, TELLER03, TELLER04]
      terminals: TELL
      formatSize: 12
      perSecond: 20
      steps:
        - dli: { database: CUSTOMER }
        - update:
            { object: PAYDB.ACCOUNTS, text: "UPDATE ACCOUNTS SET BALANCE = BALANCE - :AMOUNT WHERE ACCT_NO = :ACCT" }
        - insert:
            {
              object: PAYDB.JOURNAL,
              text: "INSERT INTO JOURNAL (ACCT_NO, AMOUNT, POSTED) VALUES (:ACCT, :AMOUNT, CURRENT TIMESTAMP)",
            }
        - cpu: { mean: 4ms }
    - code: INQ1
      class: 2
      priority: 6
      psb: INQPSB
      procLim: 10
      terminals: TELL
      formatSize: 16
      perSecond: 14
      steps:
        - dli: { database: CUSTOMER, times: 2 }
        - dli: { database: HISTORY, call: GN, times: 3 }
        - cpu: { mean: 6ms }
    - code: LOAN
      class: 3
      priority: 4
      psb: LOANPSB
      terminals: TELL
      longMessage: true
      formatSize: 32
      perSecond: 2
      steps:
        - dli: { database: CUSTOMER }
        - dli: { database: BRANCH }
        - dli: { database: LOANS, call: REPL, times: 2 }
        - cpu: { mean: 25ms }
        - switch: ADVC
    - code: ADVC
      class: 3
      priority: 2
      psb: ADVPSB
      steps:
        - dli: { database: LOANS }
        - cpu: { mean: 5ms }
        - send: PRT
    - code: ATM1
      class: 5
      psb: ATMPSB
      terminals: ATM
      perSecond: 6
      steps:
        - dli: { database: ATMAREA, call: REPL }
        - cpu: { mean: 2ms }
    - code: ARCH
      class: 6
      psb: ARCHPSB
      terminals: TELL
      perSecond: 0.1
      steps:
        - dli: { database: HISTORY, call: ISRT, times: 2 }
        - cpu: { mean: 3ms }
  jobs:
    - name: LOANAUDT
      psb: AUDPSB
      workingSet: 80
      at: 3s
      every: 10m
      steps:
        - repeat:
            times: 400
            steps:
              - dli: { database: LOANS, call: GN, times: 5 }
              - cpu: { mean: 8ms }
              - fileIo: { volume: IMS002 }
              - think: { mean: 400ms, distribution: uniform }
              - commit

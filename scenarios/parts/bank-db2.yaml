# yaml-language-server: $schema=../scenario.schema.json
# The bank's Db2 subsystem and its volumes.
version: 1
volumes:
  - { name: DBV001, serviceTime: { mean: 2ms }, perPage: 40us, paths: 4 }
  - { name: DBV002, serviceTime: { mean: 2ms }, perPage: 40us, paths: 4 }
  - { name: DBV003, serviceTime: { mean: 3ms }, perPage: 60us, paths: 2 }
  - { name: LOG001, serviceTime: { mean: 600us, distribution: uniform }, perPage: 20us, paths: 1 }
  - { name: ARC001, serviceTime: { mean: 4ms, distribution: uniform }, perPage: 80us, paths: 2 }
db2:
  name: DB2A
  irlm: { timeout: 60s, deadlockTime: 1s }
  limits:
    cthread: 200
    maxdbat: 100
    condbat: 1000
    idback: 50
    idfore: 50
    numlkts: 2000
    numlkus: 10000
    dsmax: 1000
    paramdeg: 8
    stortime: 180s
    idthtoin: 120s
  costs:
    createThread: 400us
    signon: 60us
    terminateThread: 150us
    sqlCall: 120us
    prepare: 500us
    getpage: 25us
    changeRow: 60us
    undoRow: 400us
    sortRow: 15us
    commit: 150us
    asyncIo: 40us
    utilityRow: 20us
    bind: 250ms
    traceRecord: 40us
  services: { openDataSet: 40ms, extendDataSet: 150ms, edmLoad: 6ms }
  log: { volume: LOG001, active: { count: 6, megabytes: 16 }, checkpointEvery: 3m, archiveVolume: ARC001 }
  edm: { dbdPages: 250, skeletonPages: 500, statementPages: 1000 }
  traces: [{ type: STATISTICS }, { type: ACCOUNTING }]
  resourceLimits: [{ plan: DSNESPCS, cpu: 30s }, { plan: DISTSERV, cpu: 10s }]
  cics:
    - { name: CICSPROD, threadLimit: 60, poolThreads: 20 }
    - { name: CICSCARD, threadLimit: 60, poolThreads: 20 }
  environments: [{ name: WLMLOAN, tasks: 8, addressSpaces: 4 }]
  routines:
    - name: QUOTELN
      schema: LENDING
      environment: WLMLOAN
      steps:
        - select: { object: LOANDB.LOANS, rows: 3, text: "SELECT AMOUNT, ARREARS FROM LOANS WHERE CUST_NO = :CUST" }
        - think: { mean: 900ms, distribution: uniform }
    - { name: FXRATE, kind: function, schema: RETAIL, steps: [think: { mean: 700ms, distribution: uniform }] }
    - name: LOANAUD
      kind: trigger
      schema: LENDING
      after: update
      object: LOANDB.LOANS
      steps:
        - insert: { object: LOANDB.AUDIT, text: "INSERT INTO AUDIT VALUES (N.LOAN_NO, N.AMOUNT, CURRENT TIMESTAMP)" }
  bufferPools:
    - { name: BP0, pages: 2000 }
    - { name: BP1, pages: 6000 }
    - { name: BP2, pages: 3000 }
  tableSpaces:
    - {
        name: PAYDB.ACCOUNTS,
        pages: 50000,
        bufferPool: BP1,
        volume: DBV001,
        indexLevels: 3,
        hot: { pages: 2000, share: 0.8 },
      }
    - { name: PAYDB.RATES, pages: 20, volume: DBV001, indexLevels: 1 }
    - {
        name: PAYDB.JOURNAL,
        pages: 40000,
        bufferPool: BP2,
        volume: DBV003,
        indexLevels: 3,
        lockSize: row,
        hot: { pages: 400, share: 0.95 },
      }
    - {
        name: CUSTDB.CUSTOMER,
        pages: 30000,
        bufferPool: BP1,
        volume: DBV002,
        indexLevels: 3,
        hot: { pages: 1200, share: 0.8 },
      }
    - {
        name: CARDDB.CARDS,
        pages: 20000,
        bufferPool: BP2,
        volume: DBV002,
        indexLevels: 2,
        lockSize: row,
        hot: { pages: 800, share: 0.9 },
      }
    - { name: LOANDB.LOANS, pages: 1200, partitions: 2, volume: [DBV002, DBV003], indexLevels: 2, lockSize: row }
    - { name: LOANDB.AUDIT, pages: 200, volume: DBV003, lockSize: row }
  jobs:
    - plan: BALANCE
      connection: cics
      from: CICSPROD
      transaction: BAL1
      authid: CICSUSER
      package: BALINQ
      collection: RETAIL
      perSecond: 25
      reuse: { threads: 4 }
      entry: { threads: 20, wait: pool }
      steps:
        - select:
            {
              object: PAYDB.ACCOUNTS,
              isolation: UR,
              text: "SELECT BALANCE, CREDIT_LIMIT FROM ACCOUNTS WHERE ACCT_NO = :ACCT WITH UR",
            }
        - think: { mean: 25ms }
        - commit
    - plan: CARDAUTH
      connection: cics
      from: CICSCARD
      transaction: AUT1
      authid: CARDUSER
      package: AUTHCHK
      collection: CARDS
      perSecond: 20
      reuse: { threads: 4 }
      entry: { threads: 30 }
      steps:
        - update:
            { object: CARDDB.CARDS, text: "UPDATE CARDS SET SPENT_TODAY = SPENT_TODAY + :AMOUNT WHERE CARD_NO = :CARD" }
        - think: { mean: 60ms }
        - commit
    - plan: TRANSFER
      connection: cics
      from: CICSPROD
      transaction: XFR1
      authid: CICSUSER
      package: SWEEP
      collection: RETAIL
      at: 4s
      every: 15s
      steps:
        - update:
            {
              object: PAYDB.ACCOUNTS,
              page: 7,
              text: "UPDATE ACCOUNTS SET BALANCE = BALANCE + :AMOUNT WHERE ACCT_NO = :CLEARING",
            }
        - commit
    - plan: DISTSERV
      connection: ddf
      from: 192.0.2.40
      authid: WEBAPP
      transaction: WEB
      package: SYSLH200
      collection: NULLID
      workstation: [web-01, web-02, web-03]
      endUser: [mobile, browser]
      serviceClass: { name: DDFWEB, goal: 250ms }
      perSecond: 15
      steps:
        - select: { object: CUSTDB.CUSTOMER, text: "SELECT NAME, ADDRESS, SEGMENT FROM CUSTOMER WHERE CUST_NO = ?" }
        - think: { mean: 150ms }
        - commit
    - plan: INTCALC
      jobName: NIGHTLY1
      authid: BATCHUSR
      package: INTPOST
      collection: BATCH
      every: 5m
      steps:
        - repeat:
            times: 6
            steps:
              - select: { object: PAYDB.RATES, text: "SELECT RATE FROM RATES WHERE PRODUCT = :PRODUCT" }
              - update:
                  {
                    object: PAYDB.ACCOUNTS,
                    page: 5,
                    rows: 80,
                    text: "UPDATE ACCOUNTS SET INTEREST = INTEREST + BALANCE * :RATE WHERE BRANCH = :BRANCH",
                  }
              - think: 49900ms
              - commit
    - plan: STATEMNT
      jobName: STMTPRT2
      authid: BATCHUSR
      package: STMTGEN
      collection: BATCH
      every: 20m
      steps:
        - repeat:
            times: 1800
            steps:
              - select:
                  {
                    object: CUSTDB.CUSTOMER,
                    rows: 20,
                    sequential: true,
                    sort: true,
                    text: "SELECT NAME, ADDRESS FROM CUSTOMER WHERE CUST_NO > :LAST ORDER BY POSTCODE",
                  }
              - cpu: { mean: 30ms, distribution: uniform }
              - think: { mean: 450ms, distribution: uniform }
              - commit
    - plan: DSNESPCS
      connection: tso
      authid: [ANALYST1, ANALYST2, ANALYST3, AUDIT01]
      package: DSNESM68
      collection: DSNESPCS
      at: 2s
      every: 70s
      steps:
        - select:
            {
              object: PAYDB.JOURNAL,
              scan: 600,
              rows: 250,
              sort: true,
              dynamic: true,
              isolation: UR,
              text: "SELECT BRANCH, SUM(AMOUNT) FROM JOURNAL WHERE POSTED > CURRENT DATE GROUP BY BRANCH WITH UR",
            }
        - commit
        - think: { mean: 2m, distribution: uniform }
    - name: LOANQUOT
      plan: DISTSERV
      connection: ddf
      from: 192.0.2.41
      authid: LOANAPP
      transaction: LOAN
      package: SYSLH200
      collection: NULLID
      workstation: [branch-07, branch-12]
      endUser: adviser
      serviceClass: { name: DDFLOAN, goal: 1500ms }
      perSecond: 2
      steps:
        - select: { object: CUSTDB.CUSTOMER, literals: 40, text: "SELECT RISK FROM CUSTOMER WHERE SEGMENT = ?" }
        - procedure: QUOTELN
        - commit
    - plan: FXQUOTE
      connection: cics
      from: CICSPROD
      transaction: FXQ1
      authid: CICSUSER
      collection: RETAIL
      serviceClass: { name: CICSSTD, goal: 1s }
      perSecond: 2
      steps:
        - select:
            { object: PAYDB.RATES, function: FXRATE, text: "SELECT FXRATE(CURRENCY) FROM RATES WHERE PRODUCT = :P" }
        - commit
    - plan: LOANPOST
      jobName: LOANBAT1
      authid: BATCHUSR
      collection: LENDING
      every: 5m
      steps:
        - repeat:
            times: 145
            steps:
              - remote:
                  {
                    location: DB2HQ,
                    time: { mean: 20ms, distribution: uniform },
                    text: "SELECT AMOUNT FROM DB2HQ.LENDING.DUE",
                  }
              - update: { object: LOANDB.LOANS, text: "UPDATE LOANS SET AMOUNT = AMOUNT - :DUE WHERE LOAN_NO = :LOAN" }
              - commit
              - think: 2s

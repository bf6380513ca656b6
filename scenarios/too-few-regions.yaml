# yaml-language-server: $schema=scenario.schema.json
version: 1
name: too-few-regions
description: >
  Orders arrive a little faster than two regions can process them, so the input queue grows while the processors idle.
  ICMD /START REGION CLASS 1 clears the queue.
warmUp: 1m
cpus: 8
ims:
  regions:
    - { type: MPP, classes: [1], count: 2 }
  transactions:
    - code: ORDR
      class: 1
      perSecond: 22
      steps:
        - cpu: { mean: 30ms }
        - io: { database: ORDERS, time: { mean: 70ms } }

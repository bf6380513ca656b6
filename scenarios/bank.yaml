# yaml-language-server: $schema=scenario.schema.json
version: 1
name: bank
description: >
  A retail bank on a weekday morning, at about 100 transactions per second. It is healthy but for the interest job,
  which keeps a few account pages locked while it waits for a file, so that a payment now and then queues behind it.
warmUp: 5s
cpus: 4
extends: [parts/bank-db2.yaml, parts/bank-ims.yaml]

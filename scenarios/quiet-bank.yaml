# yaml-language-server: $schema=scenario.schema.json
version: 1
name: quiet-bank
description: The bank without its interest job and its image copy, and so with nothing wrong.
extends: parts/bank-without-copy.yaml
db2:
  jobs:
    - { plan: INTCALC, remove: true }
    - { plan: PAYORDER, remove: true }

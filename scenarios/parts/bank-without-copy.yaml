# yaml-language-server: $schema=../scenario.schema.json
# The bank without its image copy, for scenarios that run utilities of their own or none.
version: 1
extends: bank
volumes:
  - { name: VLT001, remove: true }
db2:
  jobs:
    - { name: VAULT, remove: true }

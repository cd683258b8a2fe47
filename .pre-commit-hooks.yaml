# The language is Python because pre-commit's Rust support cannot install from a workspace, and the wheel holds the command.
- id: tercet-check
  name: tercet check
  description: Reports the errors and warnings in rule files.
  entry: tercet check --skip-unrelated
  language: python
  files: (?i)\.(json|csv|tsv|xlsx|xml|ces|rets|constraint)$
  require_serial: true
- id: tercet-fmt
  name: tercet fmt
  description: Gives the expressions in rule files their canonical spacing.
  entry: tercet fmt --skip-unrelated --skip-invalid
  language: python
  files: (?i)\.(json|csv|tsv|xml|ces|rets|constraint)$
  require_serial: true

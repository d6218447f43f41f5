version: "2"

run:
  tests: true

linters:
  # misspell is left out because the product also speaks French.
  default: standard
  enable:
    - bodyclose
    - errorlint
    - gosec
    - nolintlint
    - revive
    - unparam
  settings:
    nolintlint:
      require-explanation: true
      require-specific: true
    gosec:
      excludes:
        # Unchecked errors are errcheck's job, and it knows which calls cannot fail.
        - G104
  exclusions:
    # Files marked "Code generated ... DO NOT EDIT.", which here are the *_templ.go.
    generated: strict
    rules:
      # Tests hold made-up passwords (G101), and read files and run programs that they chose themselves (G204, G304).
      - path: _test\.go$
        linters: [gosec]
        text: "^G(101|204|304):"

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes: [todolist]
  exclusions:
    generated: strict

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

version: "3"

tasks:
  default:
    silent: true
    cmd: '"{{.TASK_EXE}}" --list'

  run:
    desc: Run the server (flags go after --)
    cmd: go run ./cmd/todolist serve {{.CLI_ARGS}}

  dev:
    desc: Serve the demo, regenerating and restarting on every change
    deps: [{ task: tool, vars: { NAME: templ } }]
    env:
      # templ runs the command with $SHELL, and waits for that process alone before it restarts. With exec, that process
      # is the server, which gets the time to stop its database; under go run it would be killed. On Ctrl-C templ kills
      # it either way.
      SHELL: /bin/sh
      SERVE: go build -o bin/todolist-dev ./cmd/todolist && exec bin/todolist-dev serve --demo {{.CLI_ARGS}}
    cmd: bin/templ generate -watch -watch-pattern '\.(go|templ|css|js|toml|sql)$' -cmd "$SERVE"

  generate:
    desc: Regenerate the Go code of the templ views
    deps: [{ task: tool, vars: { NAME: templ } }]
    cmd: bin/templ generate

  test:
    desc: Run the tests (flags go after --)
    cmd: go test ./... {{.CLI_ARGS}}

  screenshot:
    desc: Remake the pictures in docs/pictures from the demo data
    env:
      TODOLIST_SCREENSHOT: "{{.ROOT_DIR}}/docs/pictures"
      # A missing browser is then a failure.
      CI: "true"
    cmd: go test ./internal/testkit/browser -count=1 -run '^TestScreenshot$'

  fixture:
    desc: Write the present schema's fixture into migrations/testdata
    env:
      TODOLIST_FIXTURE: write
    cmd: go test ./internal/testkit/faults -count=1 -run '^TestWriteFixture$'

  record:
    desc: Record what a release offers, for the tests to guard (RELEASE=a commit or a tag)
    requires: { vars: [RELEASE] }
    cmd: |
      source=$(mktemp -d)
      trap 'rm -rf "$source"' EXIT
      git archive {{shellQuote .RELEASE}} | tar -x -C "$source"
      TODOLIST_RELEASE={{shellQuote .RELEASE}} TODOLIST_RELEASE_SOURCE=$source go test ./internal/testkit/compatibility -count=1 -run '^TestRecordRelease$'

  bench:
    desc: Measure the binary beside the last release and a bare server (flags go after --)
    cmds:
      - go run ./internal/tools/bench {{.CLI_ARGS}}
      - task: bench:keys

  bench:keys:
    desc: Measure the time from a key or a drop to its visible answer, in Chromium
    cmd: go test ./internal/testkit/browser -run '^$' -bench ToFrame -benchtime 20x

  build:
    desc: Build a static binary into bin/
    env:
      CGO_ENABLED: "0"
    cmd: go build -trimpath -o bin/todolist{{exeExt}} ./cmd/todolist

  release:
    desc: Build the release archives into dist/ (VERSION=v1.0.0; targets such as linux/amd64 go after --)
    vars:
      DESCRIBED:
        sh: git describe --tags --always --dirty 2>/dev/null || echo devel
    cmd: go run ./internal/tools/release -version {{.VERSION | default .DESCRIBED | shellQuote}} {{.CLI_ARGS}}

  lint:
    desc: Run every static check
    cmds:
      - task: lint:templ
      - task: lint:go
      - task: lint:web

  lint:templ:
    desc: Check that the views are formatted and their generated code is current
    deps: [{ task: tool, vars: { NAME: templ } }]
    shopt: [globstar, nullglob]
    cmds:
      # This formats the file as well as failing.
      - bin/templ fmt -fail .
      # Left to itself, the check deletes generated code that has no source, and passes.
      - bin/templ generate -check -keep-orphaned-files
      - silent: true
        cmd: |
          for file in **/*_templ.go; do
            test -f "${file%_templ.go}.templ" || { echo "$file has no source: run task generate" >&2; exit 1; }
          done

  lint:go:
    desc: Check go.mod and the Go code
    deps: [{ task: tool, vars: { NAME: golangci-lint } }]
    cmds:
      - go mod tidy -diff
      - go vet ./...
      - bin/golangci-lint run

  lint:web:
    desc: Check the JavaScript and CSS
    deps: [node-modules]
    cmds:
      - npm run --silent lint
      - npm run --silent typecheck

  format:
    desc: Format the Go, templ, JavaScript and CSS sources
    deps: [{ task: tool, vars: { NAME: templ golangci-lint } }, node-modules]
    cmds:
      - bin/templ fmt .
      - task: generate
      - bin/golangci-lint fmt
      - npm run --silent format

  tool:
    internal: true
    silent: true
    cmd: bash .ci/install-tools {{.NAME}}

  node-modules:
    internal: true
    # npm writes its own copy of the lock file at the end of an installation.
    status: [test node_modules/.package-lock.json -nt package-lock.json]
    cmd: npm ci --no-audit --no-fund

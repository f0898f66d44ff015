version: 2
project_name: nabench
builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags:
      - -s -w -X github.com/nabench/nabench/harness/internal/text/version.release={{ .Version }}
    mod_timestamp: "{{ .CommitTimestamp }}"
archives:
  - formats: [tar.gz]
    wrap_in_directory: true
    files: [README.md, LICENSE, docs, examples]
changelog:
  disable: true
release:
  # The project has no public home to publish to.
  disable: true

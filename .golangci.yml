version: "2"
linters:
  enable: [bodyclose, depguard, errorlint, gocritic, lll, misspell, nilerr, revive, unconvert, unparam, usestdlibvars]
  settings:
    lll:
      line-length: 140
    # The groups under internal/ have a one-way order.
    depguard:
      rules:
        cli:
          files: ["**/internal/cli/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/testbed, desc: &order "a group imports only those below it; see docs/architecture.md" }
        pipeline:
          files: ["**/internal/pipeline/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
        project:
          files: ["**/internal/project/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/pipeline, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
        bun:
          files: ["**/internal/bun/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/pipeline, desc: *order }
            - { pkg: yarn2bun/internal/project, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
        metadata:
          files: ["**/internal/metadata/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/pipeline, desc: *order }
            - { pkg: yarn2bun/internal/project, desc: *order }
            - { pkg: yarn2bun/internal/bun, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
        yarn:
          files: ["**/internal/yarn/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/pipeline, desc: *order }
            - { pkg: yarn2bun/internal/project, desc: *order }
            - { pkg: yarn2bun/internal/bun, desc: *order }
            - { pkg: yarn2bun/internal/metadata, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
        graph:
          files: ["**/internal/graph/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/pipeline, desc: *order }
            - { pkg: yarn2bun/internal/project, desc: *order }
            - { pkg: yarn2bun/internal/bun, desc: *order }
            - { pkg: yarn2bun/internal/metadata, desc: *order }
            - { pkg: yarn2bun/internal/yarn, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
        npm:
          files: ["**/internal/npm/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/pipeline, desc: *order }
            - { pkg: yarn2bun/internal/project, desc: *order }
            - { pkg: yarn2bun/internal/bun, desc: *order }
            - { pkg: yarn2bun/internal/metadata, desc: *order }
            - { pkg: yarn2bun/internal/yarn, desc: *order }
            - { pkg: yarn2bun/internal/graph, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
        text:
          files: ["**/internal/text/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/pipeline, desc: *order }
            - { pkg: yarn2bun/internal/project, desc: *order }
            - { pkg: yarn2bun/internal/bun, desc: *order }
            - { pkg: yarn2bun/internal/metadata, desc: *order }
            - { pkg: yarn2bun/internal/yarn, desc: *order }
            - { pkg: yarn2bun/internal/graph, desc: *order }
            - { pkg: yarn2bun/internal/npm, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
        base:
          files: ["**/internal/base/**", "!$test"]
          deny:
            - { pkg: yarn2bun/internal/cli, desc: *order }
            - { pkg: yarn2bun/internal/pipeline, desc: *order }
            - { pkg: yarn2bun/internal/project, desc: *order }
            - { pkg: yarn2bun/internal/bun, desc: *order }
            - { pkg: yarn2bun/internal/metadata, desc: *order }
            - { pkg: yarn2bun/internal/yarn, desc: *order }
            - { pkg: yarn2bun/internal/graph, desc: *order }
            - { pkg: yarn2bun/internal/npm, desc: *order }
            - { pkg: yarn2bun/internal/text, desc: *order }
            - { pkg: yarn2bun/internal/testbed, desc: *order }
    staticcheck:
      dot-import-whitelist: [yarn2bun/internal/testbed]
    revive:
      enable-default-rules: true
      rules:
        - name: dot-imports
          arguments: [{ allowedPackages: [yarn2bun/internal/testbed] }]
  exclusions:
    presets: [std-error-handling]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0

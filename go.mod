module yarn2bun

go 1.26.0

require (
	github.com/Masterminds/semver/v3 v3.5.0
	github.com/git-pkgs/purl v0.3.0
	github.com/klauspost/compress v1.21.0
	github.com/mailru/easyjson v0.9.2
	github.com/tailscale/hujson v0.0.0-20260727124030-b80ff77dac4f
	golang.org/x/text v0.45.0
)

require (
	github.com/git-pkgs/vers v0.7.2 // indirect
	github.com/josharian/intern v1.0.0 // indirect
	github.com/package-url/packageurl-go v0.1.7 // indirect
)

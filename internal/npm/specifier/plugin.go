package specifier

import "strings"

// IsPluginProtocol reports whether a range has a protocol that only a plugin of Berry can know.
func IsPluginProtocol(rng string) bool {
	switch protocol := Protocol(rng); protocol {
	case "", "npm", "jsr", "workspace", "catalog", "patch", "file", "link", "portal", "exec":
		return false
	case "http", "https", "git", "ssh", "github", "gitlab", "bitbucket", "gist":
		return false
	default:
		return !strings.HasPrefix(protocol, "git+")
	}
}

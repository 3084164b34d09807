package specifier

import (
	"path"
	"strings"
)

// TarballURL returns where registries usually keep a version. registry has no final slash.
func TarballURL(registry, name, version string) string {
	return registry + "/" + name + "/-/" + path.Base(name) + "-" + version + ".tgz"
}

// Tarball is what a URL of the usual form says about its package.
type Tarball struct{ Registry, Name, Version string }

// ParseTarballURL reads REGISTRY/NAME/-/NAME-VERSION.tgz. A scope may be
// escaped, or repeated before the file name as Artifactory does it.
func ParseTarballURL(address string) (t Tarball, ok bool) {
	cut := strings.LastIndex(address, "/-/")
	file, isTarball := strings.CutSuffix(address, ".tgz")
	if cut < 0 || !isTarball || !IsHTTP(address) {
		return t, false
	}
	before := address[:cut]
	start := strings.LastIndexByte(before, '/')
	if scope := strings.LastIndexByte(before[:max(start, 0)], '/'); scope > 0 && (before[scope+1] == '@' || strings.HasPrefix(before[scope+1:], "%40")) {
		start = scope
	}
	if start < len("http://x") {
		return t, false
	}
	t = Tarball{Registry: before[:start], Name: Unescape(before[start+1:])}
	version, ok := strings.CutPrefix(path.Base(Unescape(file[cut:])), path.Base(t.Name))
	t.Version = strings.TrimPrefix(version, "-")
	return t, ok && t.Version != version
}

// IsGit reports whether Yarn v1 takes a URL, without its fragment, for a git repository.
func IsGit(address string) bool {
	protocol := Protocol(address)
	return protocol == "git" || protocol == "ssh" || strings.HasPrefix(protocol, "git+") || isSCP(address) ||
		IsHTTP(address) && strings.HasSuffix(address, ".git")
}

// isSCP reports whether address has the form user@host:path.
func isSCP(address string) bool {
	host, _, ok := strings.Cut(address, ":")
	return ok && strings.Contains(host, "@") && !strings.Contains(host, "/")
}

// GitURL returns a repository's address as Bun writes it.
func GitURL(address string) string {
	switch {
	case isSCP(address):
		return "git+ssh://" + address
	case strings.HasPrefix(address, "git+"):
		return address
	}
	return "git+" + address
}

// CloneURL returns the address that git itself takes for a result of GitURL.
func CloneURL(address string) string {
	address = strings.TrimPrefix(address, "git+")
	if rest, ok := strings.CutPrefix(address, "ssh://"); ok {
		authority, _, _ := strings.Cut(rest, "/")
		host := authority[strings.LastIndexByte(authority, '@')+1:]
		if _, port, ok := strings.Cut(host, ":"); ok && !strings.HasPrefix(host, "[") && strings.Trim(port, "0123456789") != "" {
			return rest // user@host:path
		}
	}
	return address
}

// GitHubRepo returns the "owner/repo" of an anonymous https or git URL on GitHub.
func GitHubRepo(address string) (repo string, ok bool) {
	_, rest, _ := strings.Cut(address, "://")
	repo, ok = strings.CutPrefix(rest, "github.com/")
	return strings.TrimSuffix(repo, ".git"), ok && strings.Count(repo, "/") == 1 && !strings.Contains(Protocol(address), "ssh")
}

// hostedArchives are the URLs that Yarn v1 locks for public repositories: start, OWNER/REPO, middle, COMMIT, end.
var hostedArchives = []struct{ start, middle, end, host string }{
	{"https://codeload.github.com/", "/tar.gz/", "", "github.com"},
	{"https://gitlab.com/", "/repository/archive.tar.gz?ref=", "", "gitlab.com"},
	{"https://bitbucket.org/", "/get/", ".tar.gz", "bitbucket.org"},
}

// HostedArchive returns the repository and commit behind such a URL.
func HostedArchive(address string) (repository, commit string, ok bool) {
	for _, form := range hostedArchives {
		if rest, ok := strings.CutPrefix(address, form.start); ok {
			repo, commit, _ := strings.Cut(strings.TrimSuffix(rest, form.end), form.middle)
			return "https://" + form.host + "/" + repo + ".git", commit, IsCommit(commit)
		}
	}
	return "", "", false
}

// IsCommit reports whether text is a commit's hash, whole or abbreviated.
func IsCommit(text string) bool {
	return len(text) >= 7 && len(text) <= 64 && strings.Trim(text, "0123456789abcdef") == ""
}

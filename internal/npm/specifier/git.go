package specifier

import (
	"slices"
	"strings"
)

// IsGit reports whether Yarn v1 takes a URL, without its fragment, for a git repository.
func IsGit(address string) bool {
	protocol := Protocol(address)
	if protocol == "git" || protocol == "ssh" || strings.HasPrefix(protocol, "git+") || isSCP(address) {
		return true
	}
	return IsHTTP(address) && (strings.HasSuffix(address, ".git") || isRepositoryPage(address))
}

// isRepositoryPage reports whether a URL is HOST/OWNER/REPO on a git host that Yarn v1 knows.
// A longer path, such as OWNER/REPO/archive/v1.tar.gz, leads to a tarball.
func isRepositoryPage(address string) bool {
	authority, path := splitURL(address)
	host, _, _ := strings.Cut(withoutLogin(authority), ":")
	switch strings.ToLower(host) {
	case "github.com", "gitlab.com", "bitbucket.com", "bitbucket.org":
		return len(pathParts(path)) == 2
	}
	return false
}

// splitURL cuts SCHEME://AUTHORITY/PATH. The authority includes any login and port.
func splitURL(address string) (authority, path string) {
	_, rest, _ := strings.Cut(address, "://")
	authority, path, _ = strings.Cut(rest, "/")
	return authority, path
}

func withoutLogin(authority string) string {
	return authority[strings.LastIndexByte(authority, '@')+1:]
}

func pathParts(path string) []string {
	return slices.DeleteFunc(strings.Split(path, "/"), func(part string) bool { return part == "" })
}

// isSCP reports whether address has the form user@host:path.
func isSCP(address string) bool {
	host, _, ok := strings.Cut(address, ":")
	return ok && strings.Contains(host, "@") && !strings.Contains(host, "/")
}

// ExpandShorthand returns the https URL behind "github:", "gitlab:", "bitbucket:" or "gist:".
// Any other address stays as it is. address has no fragment.
func ExpandShorthand(address string) string {
	protocol, repository, _ := strings.Cut(address, ":")
	var host string
	switch protocol {
	case "github":
		host = "github.com"
	case "gitlab":
		host = "gitlab.com"
	case "bitbucket":
		host = "bitbucket.org"
	case "gist":
		host = "gist.github.com"
	default:
		return address
	}
	return "https://" + host + "/" + strings.TrimSuffix(repository, ".git") + ".git"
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
	scpForm, isSSH := strings.CutPrefix(address, "ssh://")
	if !isSSH {
		return address
	}
	authority, _ := splitURL(address)
	host := withoutLogin(authority)
	_, port, _ := strings.Cut(host, ":")
	isIPv6 := strings.HasPrefix(host, "[")
	if !isIPv6 && strings.Trim(port, "0123456789") != "" { // a path follows the colon, not a port
		return scpForm
	}
	return address
}

// GitHubRepo returns the "owner/repo" of an anonymous http, https or git URL on GitHub.
func GitHubRepo(address string) (repo string, ok bool) {
	authority, path := splitURL(address)
	isGitHub := strings.TrimPrefix(strings.ToLower(authority), "www.") == "github.com"
	if !isGitHub || strings.Contains(Protocol(address), "ssh") {
		return "", false
	}
	path, _, _ = strings.Cut(path, "?")
	parts := pathParts(path)
	if len(parts) != 2 {
		return "", false
	}
	return parts[0] + "/" + strings.TrimSuffix(parts[1], ".git"), true
}

// An archiveForm is how a host names the archive of a commit: start, OWNER/REPO, middle, COMMIT, end.
type archiveForm struct{ start, middle, end, host string }

// hostedArchives are the URLs that Yarn v1 locks for public repositories.
var hostedArchives = []archiveForm{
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

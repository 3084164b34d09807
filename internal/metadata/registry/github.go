package registry

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/yarn/config"
)

// gitHubAPI returns the address that Bun too would use, and whether the user has chosen it.
func gitHubAPI() (address string, isChosen bool) {
	chosen := os.Getenv("GITHUB_API_URL")
	return strings.TrimSuffix(cmp.Or(chosen, "https://api.github.com"), "/"), chosen != ""
}

// GitHubArchive returns the address of the archive that Bun fetches for a commit of OWNER/REPO.
func GitHubArchive(repository, commit string) string {
	api, _ := gitHubAPI()
	return api + "/repos/" + repository + "/tarball/" + commit
}

// DownloadFromGitHub is Download for a result of GitHubArchive. GITHUB_TOKEN goes with this request and with no other.
func (c *Client) DownloadFromGitHub(address, name string, read func(io.Reader) error) error {
	r := request{address: address, name: name, accept: "*/*", size: limit.PackedArchive, read: read, isForGitHub: true}
	if u, err := url.Parse(address); err == nil && (u.Scheme == "https" || config.IsLoopback(u)) {
		r.gitHubToken = os.Getenv("GITHUB_TOKEN")
	}
	err := c.get(r)
	if r.gitHubToken != "" && StatusOf(err) == http.StatusUnauthorized { // an expired token must not hide a public repository
		r.gitHubToken = ""
		err = c.get(r)
	}
	if fault, ok := errors.AsType[*Failure](err); ok && fault.Status >= 400 && fault.Status < 500 {
		told := *fault
		told.Remedy = "set GITHUB_TOKEN to a token that may read the repository, which also raises GitHub's rate limit"
		return &told
	}
	return err
}

// GitMayHelp reports whether git is worth a try after DownloadFromGitHub has failed. It has no rate limit, and may have
// a login. An API that the user has chosen is trusted in all but its rate limit.
func GitMayHelp(err error) bool {
	_, isChosen := gitHubAPI()
	status := StatusOf(err)
	return !isChosen || status == http.StatusForbidden || status == http.StatusTooManyRequests
}

package registry

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/limit"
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

// gitHubToken returns the token for a request to the API, or "".
func gitHubToken(address string) string {
	if api := addr.Parse(address); api.Scheme == "https" || api.IsLoopback() {
		return os.Getenv("GITHUB_TOKEN")
	}
	return ""
}

// DownloadFromGitHub is Download for a result of GitHubArchive. GITHUB_TOKEN goes with this request and with no other.
func (c *Client) DownloadFromGitHub(address, name string, read func(io.Reader) error) error {
	r := request{address: address, name: name, accept: "*/*", size: limit.PackedArchive, read: read, isForGitHub: true}
	r.gitHubToken = gitHubToken(address)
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

// IsPrivateOnGitHub reports whether the API answers 404 to a request for an archive that has no token, as Bun's has none.
// downloadErr is the outcome of DownloadFromGitHub. isKnown is false if the API would not say, as at its rate limit.
func (c *Client) IsPrivateOnGitHub(address, name string, downloadErr error) (isPrivate, isKnown bool) {
	err := downloadErr
	if gitHubToken(address) != "" && StatusOf(err) != http.StatusNotFound {
		ignore := func(io.Reader) error { return nil }
		err = c.get(request{address: address, name: name, accept: "*/*", read: ignore, isProbe: true, isForGitHub: true})
	}
	status := StatusOf(err)
	isRedirect := status >= http.StatusMultipleChoices && status < http.StatusBadRequest
	return status == http.StatusNotFound, err == nil || isRedirect || status == http.StatusNotFound
}

// GitMayHelp reports whether git is worth a try after DownloadFromGitHub has failed. It has no rate limit, and may have
// a login for a private repository. An API that the user has chosen is trusted in all else.
func GitMayHelp(err error) bool {
	_, isChosen := gitHubAPI()
	status := StatusOf(err)
	return !isChosen || status == http.StatusForbidden || status == http.StatusTooManyRequests || status == http.StatusNotFound
}

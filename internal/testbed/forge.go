package testbed

import (
	"cmp"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

// Forge stands in on loopback for every git host: over https through the project's proxy,
// over ssh through a script, and for GitHub's archives. Each host has the same repositories.
type Forge struct {
	p   *Project
	dir string

	mu     sync.Mutex
	logins []string
}

// forgeHosts are the hosts that a Forge stands in for.
var forgeHosts = []string{
	"example.com", "github.com", "codeload.github.com", "raw.githubusercontent.com", "gitlab.com", "bitbucket.org",
}

// sshScript stands in for ssh. Git's last argument is the remote command, as in git-upload-pack '/owner/repo.git'.
// The script runs that in the forge's folder, with the path made relative.
const sshScript = `#!/bin/sh
for last; do :; done
cd %q && exec sh -c "$(echo "$last" | sed "s#'/#'#")"
`

// NewForge starts a forge, and makes the project's git, Yarn, Bun and our commands use it.
func (p *Project) NewForge() *Forge {
	f := &Forge{p: p, dir: filepath.Join(p.Home, "forge")}
	secure, api := httptest.NewTLSServer(f), httptest.NewServer(f)
	p.T.Cleanup(secure.Close)
	p.T.Cleanup(api.Close)
	p.standIn.Store(secure)
	WriteFiles(p.Home, ".gitconfig", "[http]\nsslVerify = false\n[init]\ndefaultBranch = main\n")
	WriteFiles(p.Home, "ssh", fmt.Sprintf(sshScript, f.dir))
	p.Write(".yarnrc", p.Read(".yarnrc")+"strict-ssl false\nhttps-proxy \""+p.proxy+"\"\n")
	p.Write(".yarnrc.yml", p.Read(".yarnrc.yml")+"enableStrictSsl: false\nhttpsProxy: "+p.proxy+"\n")
	p.Env = append(p.Env,
		"GIT_SSH_COMMAND="+filepath.Join(p.Home, "ssh"),
		"GIT_SSH_VARIANT=simple",
		"NODE_TLS_REJECT_UNAUTHORIZED=0",
		"GITHUB_API_URL="+api.URL,
	)
	return f
}

// Commit adds files, given as names and contents, to owner/repo, and returns the commit.
func (f *Forge) Commit(repo string, files ...string) string {
	dir := filepath.Join(f.dir, repo+".git")
	f.p.writeIn(dir, files...)
	commit := f.p.OK("cd " + dir + "; git init -q; git add -A; git commit -qm change; git rev-parse HEAD")
	return strings.TrimSpace(commit.Out)
}

// Logins returns the user:password of each request that had one.
func (f *Forge) Logins() string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return strings.Join(f.logins, " ")
}

// ServeHTTP answers for /OWNER/REPO and what is below it. The owner "private" wants a login, and accepts any.
func (f *Forge) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	hasLogin := f.noteLogin(r)
	parts := strings.Split(strings.TrimPrefix(r.URL.Path, "/repos"), "/")
	isAPI := strings.HasPrefix(r.URL.Path, "/repos/")
	if parts[1] == "private" && isAPI && r.Header.Get("Authorization") == "" {
		w.WriteHeader(http.StatusNotFound) // GitHub does not admit that the repository exists.
		return
	}
	if parts[1] == "private" && !isAPI && !hasLogin {
		w.Header().Set("WWW-Authenticate", `Basic realm="forge"`)
		w.WriteHeader(http.StatusUnauthorized)
		return
	}
	if len(parts) <= 3 {
		return // This is a repository's page, by which Yarn v1 tells that it is public.
	}
	owner, repo, last := parts[1], parts[2], parts[len(parts)-1]
	dir := filepath.Join(f.dir, owner, repo+".git")
	switch {
	case last == "package.json": // a raw file, after its ref
		f.serveOutput(w, dir, "show", parts[len(parts)-2]+":package.json")
	case parts[3] == "tarball": // GitHub's API
		top := owner + "-" + repo + "-" + last[:min(7, len(last))]
		f.serveOutput(w, dir, "archive", "--format=tar.gz", "--prefix="+top+"/", last)
	case strings.Contains(r.URL.Path, "tar.gz"): // an archive for download, on any host
		ref := cmp.Or(r.URL.Query().Get("ref"), strings.TrimSuffix(last, ".tar.gz"))
		f.serveOutput(w, dir, "archive", "--format=tar.gz", "--prefix="+repo+"/", ref)
	default:
		f.serveGitProtocol(w, r)
	}
}

// noteLogin records the login of a request, and reports whether it has one.
func (f *Forge) noteLogin(r *http.Request) bool {
	user, password, hasLogin := r.BasicAuth()
	if hasLogin {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.logins = append(f.logins, user+":"+password)
	}
	return hasLogin
}

// serveOutput answers with what a git command prints in a repository, or with 404 if it fails.
func (f *Forge) serveOutput(w http.ResponseWriter, dir string, args ...string) {
	git := exec.Command("git", args...)
	git.Dir = dir
	git.Env = append(keptVariables(os.Environ()), HomeVariables(f.p.Home, f.dir)...)
	out, err := git.Output()
	if err != nil {
		w.WriteHeader(http.StatusNotFound)
		return
	}
	_, _ = w.Write(out)
}

func (f *Forge) serveGitProtocol(w http.ResponseWriter, r *http.Request) {
	git, _ := exec.LookPath("git")
	backend := cgi.Handler{
		Path:   git,
		Args:   []string{"http-backend"},
		Env:    []string{"GIT_PROJECT_ROOT=" + f.dir, "GIT_HTTP_EXPORT_ALL=1", "GIT_CONFIG_NOSYSTEM=1"},
		Stderr: io.Discard,
		Logger: log.New(io.Discard, "", 0),
	}
	backend.ServeHTTP(w, r)
}

// Tunnel answers a proxy's CONNECT by joining the client to an address on loopback.
func Tunnel(w http.ResponseWriter, address string) {
	server, err := net.Dial("tcp", address)
	if err != nil {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	defer server.Close()
	client, _, err := http.NewResponseController(w).Hijack()
	must(err)
	defer client.Close()
	_, _ = io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")
	go func() {
		_, _ = io.Copy(server, client)
		_ = server.Close()
	}()
	_, _ = io.Copy(client, server)
}

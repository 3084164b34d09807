package testbed

import (
	"cmp"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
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
var forgeHosts = []string{"example.com", "github.com", "codeload.github.com", "raw.githubusercontent.com", "gitlab.com", "bitbucket.org"}

// NewForge starts a forge, and makes the project's git, Yarn, Bun and our commands use it.
func (p *Project) NewForge() *Forge {
	f := &Forge{p: p, dir: filepath.Join(p.Home, "forge")}
	secure, api := httptest.NewTLSServer(f), httptest.NewServer(f)
	p.T.Cleanup(secure.Close)
	p.T.Cleanup(api.Close)
	p.standIn.Store(secure)
	WriteFiles(p.Home,
		".gitconfig", "[http]\nsslVerify = false\n[init]\ndefaultBranch = main\n",
		"ssh", "#!/bin/sh\nfor last; do :; done\ncd "+f.dir+" && exec sh -c \"$(echo \"$last\" | sed \"s#'/#'#\")\"\n",
	)
	p.Write(
		".yarnrc", p.Read(".yarnrc")+"strict-ssl false\nhttps-proxy \""+p.proxy+"\"\n",
		".yarnrc.yml", p.Read(".yarnrc.yml")+"enableStrictSsl: false\nhttpsProxy: "+p.proxy+"\n",
	)
	p.Env = append(p.Env, "GIT_SSH_COMMAND="+filepath.Join(p.Home, "ssh"), "GIT_SSH_VARIANT=simple", "NODE_TLS_REJECT_UNAUTHORIZED=0", "GITHUB_API_URL="+api.URL)
	return f
}

// Commit adds files, given as names and contents, to owner/repo, and returns the commit.
func (f *Forge) Commit(repo string, files ...string) string {
	p, dir := f.p, filepath.Join(f.dir, repo+".git")
	p.writeIn(dir, files...)
	return strings.TrimSpace(p.OK("cd " + dir + "; git init -q; git add -A; git commit -qm change; git rev-parse HEAD").Out)
}

// Logins returns the user:password of each request that had one.
func (f *Forge) Logins() string {
	f.mu.Lock()
	defer f.mu.Unlock()
	return strings.Join(f.logins, " ")
}

func (f *Forge) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	user, password, hasLogin := r.BasicAuth()
	f.mu.Lock()
	if hasLogin {
		f.logins = append(f.logins, user+":"+password)
	}
	f.mu.Unlock()
	parts := strings.Split(strings.TrimPrefix(r.URL.Path, "/repos"), "/")
	git := func(args ...string) {
		if out, err := exec.Command("git", append([]string{"-C", filepath.Join(f.dir, parts[1], parts[2]+".git")}, args...)...).Output(); err != nil {
			http.NotFound(w, r)
		} else {
			_, _ = w.Write(out)
		}
	}
	switch last := parts[len(parts)-1]; {
	case parts[1] == "private" && !hasLogin:
		w.Header().Set("WWW-Authenticate", `Basic realm="forge"`)
		w.WriteHeader(http.StatusUnauthorized)
	case len(parts) <= 3: // a repository's page, by which Yarn v1 tells that it is public
	case last == "package.json":
		git("show", parts[len(parts)-2]+":package.json")
	case parts[3] == "tarball":
		git("archive", "--format=tar.gz", "--prefix="+parts[1]+"-"+parts[2]+"-"+last[:min(7, len(last))]+"/", last)
	case strings.Contains(r.URL.Path, "tar.gz"):
		git("archive", "--format=tar.gz", "--prefix="+parts[2]+"/", cmp.Or(r.URL.Query().Get("ref"), strings.TrimSuffix(last, ".tar.gz")))
	default:
		binary, _ := exec.LookPath("git")
		backend := cgi.Handler{Path: binary, Args: []string{"http-backend"}, Env: []string{"GIT_PROJECT_ROOT=" + f.dir, "GIT_HTTP_EXPORT_ALL=1"}, Stderr: io.Discard, Logger: log.New(io.Discard, "", 0)}
		backend.ServeHTTP(w, r)
	}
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

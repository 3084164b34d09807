package testbed

import (
	"bytes"
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// Project is a folder with a home of its own, in which commands can reach only loopback.
type Project struct {
	T         testing.TB
	Dir, Home string
	Registry  *Registry
	Env       []string
	// Shell, if set, runs the lines of Run. A script uses it to supply its own variables and folder.
	Shell func(line string) Result

	proxy   string
	standIn atomic.Pointer[httptest.Server]
}

// NewProject returns an empty project whose tools use the registry. It skips the test under -short.
func NewProject(t testing.TB, registry *Registry) *Project {
	t.Helper()
	NeedTools(t)
	base, err := filepath.EvalSymlinks(t.TempDir())
	must(err)
	return NewProjectIn(t, base, registry)
}

// NewProjectIn returns a project in base/project with its home in base/home. Under -short it has no tools.
func NewProjectIn(t testing.TB, base string, registry *Registry) *Project {
	t.Helper()
	tools := filepath.Join(base, "no-tools")
	if !testing.Short() {
		tools = Tools(t)
	}
	p := &Project{T: t, Dir: filepath.Join(base, "project"), Home: filepath.Join(base, "home"), Registry: registry}
	p.startFence(t)
	p.Env = append(HomeVariables(p.Home, base),
		"PATH="+strings.Join([]string{commandsDir, filepath.Join(tools, "bin"), os.Getenv("PATH")}, ":"),
		"REGISTRY="+registry.URL,
		"TOOLS="+tools,
		"http_proxy="+p.proxy, "https_proxy="+p.proxy, "no_proxy=127.0.0.1,localhost",
		"NO_COLOR=1",
		"DO_NOT_TRACK=1",
		"NODE_COMPILE_CACHE="+filepath.Join(tools, "compiled"),
		"GORACE=atexit_sleep_ms=0",
		"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.com",
		"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.com",
	)
	p.Write("../home/.npmrc", "registry=$REGISTRY/\naudit=false\nupdate-notifier=false\n")
	p.Write(".npmrc", "registry=$REGISTRY/\n")
	return p
}

// startFence starts the proxy that gets every request that is not for loopback.
// Such a request fails the test, unless it is for a git host and the project has a Forge.
func (p *Project) startFence(t testing.TB) {
	fence := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		isForGit := r.Method == http.MethodConnect && slices.Contains(forgeHosts, r.URL.Hostname())
		if forge := p.standIn.Load(); isForGit && forge != nil {
			Tunnel(w, forge.Listener.Addr().String())
			return
		}
		t.Errorf("a command tried to reach %s", r.Host)
		w.WriteHeader(http.StatusForbidden)
	}))
	t.Cleanup(fence.Close)
	p.proxy = fence.URL
}

// OpenFence lets the project's commands reach the network as the caller's would, and use the default registry.
func (p *Project) OpenFence() {
	network := []string{"SSL_CERT_FILE", "SSL_CERT_DIR", "NODE_EXTRA_CA_CERTS", "http_proxy", "https_proxy", "HTTPS_PROXY"}
	for _, name := range network {
		p.Env = append(p.Env, name+"="+os.Getenv(name))
	}
	p.Write(".npmrc", "", "../home/.npmrc", "")
}

// Write writes files, given as names and contents. $REGISTRY in a content stands for the registry's URL.
func (p *Project) Write(files ...string) { p.writeIn(p.Dir, files...) }

func (p *Project) writeIn(dir string, files ...string) {
	for pair := range slices.Chunk(files, 2) {
		WriteFiles(dir, pair[0], strings.ReplaceAll(pair[1], "$REGISTRY", p.Registry.URL))
	}
}

// WriteFiles writes files, given as names and contents, below dir.
func WriteFiles(dir string, files ...string) {
	for pair := range slices.Chunk(files, 2) {
		path := filepath.Join(dir, pair[0])
		must(os.MkdirAll(filepath.Dir(path), 0o777))
		must(os.WriteFile(path, []byte(pair[1]), 0o755))
	}
}

// Read returns the content of a file, or "" if there is none.
func (p *Project) Read(name string) string {
	content, _ := os.ReadFile(filepath.Join(p.Dir, name))
	return string(content)
}

// Result is what a command did.
type Result struct {
	Out, Err string
	Code     int
}

// Command returns bash, with pipefail, about to run a line in the project.
func (p *Project) Command(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "bash", "-e", "-o", "pipefail", "-c", line)
	cmd.Dir, cmd.Env, cmd.WaitDelay = p.Dir, p.Env, time.Second
	return cmd
}

// Run runs a line of bash. A panic or a data race in our commands fails the test.
func (p *Project) Run(line string) Result {
	p.T.Helper()
	shell := p.Shell
	if shell == nil {
		shell = p.runBash
	}
	result := shell(line)
	if result.Crashed() {
		p.T.Fatalf("%s\n%s", line, result.Err)
	}
	return result
}

// Crashed reports whether a Go program panicked or had a data race.
func (r Result) Crashed() bool {
	return strings.Contains(r.Err, "\ngoroutine ") || strings.Contains(r.Err, "DATA RACE")
}

func (p *Project) runBash(line string) Result {
	p.T.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	var out, errs bytes.Buffer
	cmd := p.Command(ctx, line)
	cmd.Stdout, cmd.Stderr = &out, &errs
	if err := cmd.Run(); cmd.ProcessState == nil {
		p.T.Fatal(err)
	}
	return Result{out.String(), errs.String(), cmd.ProcessState.ExitCode()}
}

// Exits runs a line that must end with the code, and print each of wants on stdout or stderr.
func (p *Project) Exits(code int, line string, wants ...string) Result {
	p.T.Helper()
	r := p.Run(line)
	if r.Code != code {
		p.T.Fatalf("%s\nexit %d, want %d\n%s%s", line, r.Code, code, r.Out, r.Err)
	}
	Contains(p.T, r.Out+r.Err, wants...)
	return r
}

// OK is Exits with 0.
func (p *Project) OK(line string, wants ...string) Result {
	p.T.Helper()
	return p.Exits(0, line, wants...)
}

// Contains fails the test unless text has each of wants. A want that starts with "!" must be absent.
func Contains(t testing.TB, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if unwanted, negated := strings.CutPrefix(want, "!"); strings.Contains(text, unwanted) == negated {
			t.Fatalf("want %q in:\n%s", want, text)
		}
	}
}

// Equal fails the test unless the texts are the same.
func Equal(t testing.TB, what, got, want string) {
	t.Helper()
	if got != want {
		t.Fatalf("%s differs\n--- got\n%s\n--- want\n%s", what, got, want)
	}
}

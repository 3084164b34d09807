package e2e

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	. "yarn2bun/internal/testbed"
)

// many is a project with n packages that each have a command.
func many(p *Project, n int) *Project {
	var names []string
	for i := range n {
		names = append(names, fmt.Sprintf("p%03d", i))
		p.Registry.Publish(`{"name":"` + names[i] + `","version":"1.0.0","bin":"index.js"}`)
	}
	berryLock(p, names...)
	p.Write(".yarnrc.yml", "nodeLinker: node-modules\n")
	return p
}

func answer(status int, body string, header ...string) Interceptor {
	return func(w http.ResponseWriter, _ *http.Request) bool {
		if header != nil {
			w.Header().Set(header[0], header[1])
		}
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
		return true
	}
}

func stall(_ http.ResponseWriter, r *http.Request) bool {
	<-r.Context().Done()
	return true
}

var cutShort = answer(200, `{"name":`, "Content-Length", "500")

func TestOneMessageForEachCause(t *testing.T) {
	const packages = 300
	for want, intercept := range map[string]Interceptor{
		"401 Unauthorized":        answer(401, ""),
		"404 Not Found":           answer(404, ""),
		"429 Too Many Requests":   answer(429, "", "Retry-After", "3600"),
		"500 Internal":            answer(500, ""),
		"503 Service Unavailable": answer(503, ""),
		"an HTML page":            answer(200, "<!DOCTYPE html><title>Log in</title>"),
		"does not list":           answer(200, `{"versions":{}}`),
		"breaks off":              cutShort,
		"does not answer in time": stall,
		"connection refused":      nil,
	} {
		t.Run(want, func(t *testing.T) {
			p, flags := many(start(t), packages), ""
			if p.Registry.Intercept(intercept); intercept == nil {
				p.Registry.Server.Close()
			} else if want == "does not answer in time" {
				flags = "--timeout 200ms"
			}
			r := p.Exits(1, "yarn2bun "+flags, "no metadata for p000@1.0.0, p001@1.0.0", "and 292 more: ", want, "fix: ")
			if lines, requests := strings.Count(r.Err, "\n"), len(p.Registry.Requests()); lines != 2 || requests > 2*packages {
				t.Errorf("%d requests, and the messages:\n%s", requests, r.Err)
			}
			Equal(t, "bun.lock", p.Read("bun.lock"), "")
			p.OK("yarn2bun --allow-missing "+flags, "[missing-metadata]", "link none of their commands")
		})
	}
}

func TestRetriesOutlastAHiccup(t *testing.T) {
	for name, fault := range map[string]Interceptor{"429": answer(429, "", "Retry-After", "1"), "502": answer(502, ""), "cut short": cutShort, "stall": stall} {
		t.Run(name, func(t *testing.T) {
			p := many(start(t), 20)
			var failed sync.Map
			p.Registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
				_, hasFailed := failed.LoadOrStore(r.URL.Path, true)
				return !hasFailed && fault(w, r)
			})
			got := p.OK("ylparse yarn.lock | hoist --timeout 2s --cache-dir ../other | bunemit", "!warning").Out
			Equal(t, "bun.lock", got, p.OK(headline).Out)
		})
	}
}

func TestWhatWasFetchedStaysCached(t *testing.T) {
	p := many(start(t), 20)
	p.Registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
		return strings.HasPrefix(r.URL.Path, "/p007") && answer(500, "")(w, r)
	})
	p.Exits(1, "yarn2bun", "no metadata for p007@1.0.0: ")
	p.Registry.Intercept(nil)
	p.OK("yarn2bun")
	Equal(t, "the requests", seen(p.Registry), "/p007/1.0.0 \n")
}

func TestBadCacheCostsOnlyTime(t *testing.T) {
	p := many(start(t), 50)
	want := p.OK(headline).Out
	for _, damage := range []string{
		`sed -i s/index.js/wrong.js/ "$file"`, `truncate -s -9 "$file"`, `head -c 5000 /dev/zero > "$file"`, `rm "$file"; mkdir "$file"`, `rm -r "$HOME/.cache"; touch "$HOME/.cache"`,
	} {
		Equal(t, damage, p.OK(`file=$(echo ~/.cache/yarn2bun/v1/*); `+damage+"; "+headline, "!warning").Out, want)
	}
	Equal(t, "without a home", p.OK("unset HOME XDG_CACHE_HOME; "+headline).Out, want)
}

func TestRunsShareTheCache(t *testing.T) {
	p := many(start(t), 400)
	p.OK("for i in 1 2 3 4; do " + headline + " > ../$i.lock & done; wait; for i in 2 3 4; do cmp ../1.lock ../$i.lock; done")
	p.Registry.Intercept(nil)
	Equal(t, "bun.lock", p.OK(headline).Out, p.Read("../1.lock"))
	Equal(t, "the requests", seen(p.Registry), "")
}

func TestKilledWhileFetching(t *testing.T) {
	p := many(start(t), 600)
	p.Write("bun.lock", "old")
	var answers atomic.Int32
	enough := make(chan struct{})
	p.Registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
		n := answers.Add(1)
		if n == 600 {
			close(enough)
		}
		return n > 500 && stall(w, r)
	})
	cmd := p.Command(t.Context(), "exec yarn2bun --force --timeout 1m")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	<-enough
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
	Equal(t, "bun.lock", p.Read("bun.lock"), "old")
	p.Registry.Intercept(nil)
	got := p.OK(headline).Out
	if n := len(p.Registry.Requests()); n >= 600 {
		t.Errorf("%d requests: nothing was kept", n)
	}
	Equal(t, "bun.lock", got, p.OK("export YARN2BUN_CACHE_DIR=../fresh; "+headline).Out)
}

func TestKilledAtAnyMoment(t *testing.T) {
	p := start(t)
	needsEdits(p)
	p.Write("bun.lock", "old")
	p.OK("cp -r . ../before; yarn2bun --fix --force; cp -r . ../after")
	p.OK(`files="bun.lock package.json bunfig.toml packages/app/package.json"
		for delay in $(seq 0.002 0.0005 0.03); do
			for f in $files; do cp ../before/$f $f; done
			timeout -s KILL $delay yarn2bun --fix --force > /dev/null || true
			for f in $files; do cmp -s $f ../before/$f || cmp $f ../after/$f; done
		done; yarn2bun --fix --force; for f in $files; do cmp $f ../after/$f; done`)
}

// A limit on the size of files fails a write in the middle, as a full disk does.
func TestFullDisk(t *testing.T) {
	p := many(start(t), 50)
	p.Write("bun.lock", "old", ".yarnrc.yml", "catalog: {a: '1'}\n")
	before := p.OK(snapshot).Out
	p.Exits(1, "trap '' XFSZ; ulimit -f 2; yarn2bun --fix --force", "bun.lock: cannot write", "no file was changed")
	Equal(t, "the project", p.OK(snapshot).Out, before)
	p.Exits(1, headline+" > /dev/full", "no space left")
	Equal(t, "bun.lock", p.OK(headline).Out, p.OK("export YARN2BUN_CACHE_DIR=../fresh; "+headline).Out)
}

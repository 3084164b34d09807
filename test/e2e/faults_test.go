package e2e

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"

	. "yarn2bun/internal/testbed"
)

// manyPackages fills a project with packages p000, p001 and so on, each of which has a command.
func manyPackages(p *Project, count int) *Project {
	var names []string
	for i := range count {
		name := fmt.Sprintf("p%03d", i)
		p.Registry.Publish(`{"name":"` + name + `","version":"1.0.0","bin":"index.js"}`)
		names = append(names, name)
	}
	p.Write(".yarnrc.yml", "nodeLinker: node-modules\n")
	writeBerryProject(p, names...)
	return p
}

// answer gives every request the same reply. A header is a name and a value.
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

// stall keeps a request waiting until the client gives up.
func stall(_ http.ResponseWriter, r *http.Request) bool {
	<-r.Context().Done()
	return true
}

var cutShort = answer(http.StatusOK, `{"name":`, "Content-Length", "500")

func TestOneMessageForEachCause(t *testing.T) {
	t.Parallel()
	const packages = 300
	faults := []struct {
		cause string
		// reply is nil for a registry that is not there.
		reply Interceptor
		flags string
	}{
		{cause: "401 Unauthorized", reply: answer(401, "")},
		{cause: "404 Not Found", reply: answer(404, "")},
		{cause: "429 Too Many Requests", reply: answer(429, "", "Retry-After", "3600")},
		{cause: "500 Internal", reply: answer(500, ""), flags: "--timeout 3s"},
		{cause: "503 Service Unavailable", reply: answer(503, ""), flags: "--timeout 3s"},
		{cause: "an HTML page", reply: answer(200, "<!DOCTYPE html><title>Log in</title>")},
		{cause: "does not list", reply: answer(200, `{"versions":{}}`)},
		{cause: "breaks off", reply: cutShort, flags: "--timeout 3s"},
		{cause: "does not answer in time", reply: stall, flags: "--timeout 200ms"},
		{cause: "connection refused"},
	}
	for _, fault := range faults {
		t.Run(fault.cause, func(t *testing.T) {
			p := manyPackages(start(t), packages)
			p.Registry.Intercept(fault.reply)
			if fault.reply == nil {
				p.Registry.Server.Close()
			}

			messages := p.Exits(1, "yarn2bun "+fault.flags).Err
			Contains(t, messages, "no metadata for p000@1.0.0, p001@1.0.0", "and 292 more: ", fault.cause, "fix: ")
			if strings.Count(messages, "\n") != 2 {
				t.Errorf("want one error and its fix:\n%s", messages)
			}
			if requests := len(p.Registry.Requests()); requests > 3*packages { // the version, the list and the tarball
				t.Errorf("%d requests for %d packages", requests, packages)
			}
			Equal(t, "bun.lock", p.Read("bun.lock"), "")

			p.OK("yarn2bun --allow-missing "+fault.flags, "[missing-metadata]", "link none of their commands")
		})
	}
}

func TestRetriesOutlastAHiccup(t *testing.T) {
	t.Parallel()
	faults := map[string]Interceptor{
		"429":       answer(429, "", "Retry-After", "1"),
		"502":       answer(502, ""),
		"cut short": cutShort,
		"stall":     stall,
	}
	for name, fault := range faults {
		t.Run(name, func(t *testing.T) {
			p := manyPackages(start(t), 20)
			var asked sync.Map
			p.Registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
				_, isRetry := asked.LoadOrStore(r.URL.Path, true)
				return !isRetry && fault(w, r)
			})
			got := p.OK("ylparse yarn.lock | hoist --timeout 2s --cache-dir ../other | bunemit", "!warning").Out
			Equal(t, "bun.lock", got, p.OK(headline).Out)
		})
	}
}

// A limit on the size of files fails a write in the middle, as a full disk does.
func TestFullDisk(t *testing.T) {
	p := manyPackages(start(t), 50)
	p.Write("bun.lock", "old", ".yarnrc.yml", p.Read(".yarnrc.yml")+"catalog: {a: '1'}\n")
	p.OK("cp -r . ../before")
	p.Exits(1, "trap '' XFSZ; ulimit -f 2; yarn2bun --fix --force", "bun.lock: cannot write", "no file was changed")
	p.OK("diff -r ../before .")

	p.Exits(1, headline+" > /dev/full", "no space left")
	Equal(t, "bun.lock after the cache was cut off", p.OK(headline).Out, p.OK(withFreshCache).Out)
}

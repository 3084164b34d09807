package registry

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"yarn2bun/internal/testbed"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// newClient returns a client for a project with these files, given as names and contents.
func newClient(t *testing.T, dialect model.Dialect, timeout time.Duration, files ...string) *Client {
	t.Helper()
	dir := t.TempDir()
	testbed.WriteFiles(dir, files...)
	c, err := config.Read(dir, config.Options{Dialect: dialect})
	if err != nil {
		t.Fatal(err)
	}
	return New(c, Options{Timeout: timeout})
}

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func discard(body io.Reader) error {
	_, err := io.Copy(io.Discard, body)
	return err
}

// downloadAll makes n requests as a caller would, and fails the test if one fails.
func downloadAll(t *testing.T, c *Client, address string, n int) {
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() {
			if err := c.Download(fmt.Sprintf("%s/%d", address, i), "a", discard); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func TestVersionRouteIsOnlyAShortcut(t *testing.T) {
	stranger := testbed.NewRegistry(t)
	stranger.Publish(`{"name":"a","version":"1.0.0","bin":"stranger.js"}`)
	for name, answer := range map[string]http.HandlerFunc{
		"a redirect": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, stranger.URL+r.URL.Path, http.StatusFound)
		},
		"an error":        func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusInternalServerError) },
		"a login":         func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusUnauthorized) },
		"a broken reply":  func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"another package": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"name":"b","version":"1.0.0"}`) },
		"no hash":         func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"name":"a","version":"1.0.0"}`) },
	} {
		own := testbed.NewRegistry(t)
		own.Publish(`{"name":"a","version":"1.0.0","libc":["musl"]}`)
		own.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
			if strings.Contains(r.Header.Get("Accept"), "install-v1") {
				t.Error("the abbreviated list has no libc")
			}
			if path.Base(r.URL.Path) == "1.0.0" {
				answer(w, r)
				return true
			}
			return false
		})
		m, err := newClient(t, model.V1, 0).Want(own.URL, "a", "1.0.0").Manifest("1.0.0")
		if err != nil || len(m.Libc) != 1 || m.Hashes == "" {
			t.Errorf("after %s: %+v, %v", name, m, err)
		}
	}
	if n := len(stranger.Requests()); n > 0 {
		t.Errorf("the other registry got %d requests", n)
	}
}

func TestLoginStaysOnItsHost(t *testing.T) {
	var seen []string
	note := func(_ http.ResponseWriter, r *http.Request) {
		seen = append(seen, r.URL.Path+" "+r.Header.Get("Authorization"))
	}
	other := serve(t, note)
	own := serve(t, func(w http.ResponseWriter, r *http.Request) {
		note(w, r)
		http.Redirect(w, r, map[string]string{"/npm/a": "/files", "/files": other + "/storage"}[r.URL.Path], http.StatusFound)
	})
	c := newClient(t, model.V1, 0, ".npmrc", "registry="+own+"/npm\n_authToken=t")
	if err := c.Download(own+"/npm/a", "@s/a", discard); err != nil {
		t.Fatal(err)
	}
	testbed.Equal(t, "the requests", strings.Join(seen, ","), "/npm/a Bearer t,/files Bearer t,/storage ")
}

func TestWithheldLoginGoesOnlyToAHostThatAsks(t *testing.T) {
	var seen []string
	own := serve(t, func(w http.ResponseWriter, r *http.Request) {
		seen = append(seen, r.URL.Path+" "+r.Header.Get("Authorization"))
		if r.URL.Path != "/open" && r.Header.Get("Authorization") == "" {
			w.WriteHeader(http.StatusUnauthorized)
		}
	})
	c := newClient(t, model.V1, 0, ".npmrc", "registry="+own+"\n_authToken=t")
	for _, name := range []string{"open", "closed"} {
		if err := c.Download(own+"/"+name, name, discard); err != nil {
			t.Fatal(err)
		}
	}
	testbed.Equal(t, "the requests", strings.Join(seen, ","), "/open ,/closed ,/closed Bearer t")
}

func TestARequestInAQueueHasNotStalled(t *testing.T) {
	const requests, timeout = 60, 400 * time.Millisecond
	var worker sync.Mutex
	var count atomic.Int32
	address := serve(t, func(http.ResponseWriter, *http.Request) {
		count.Add(1)
		worker.Lock()
		defer worker.Unlock()
		time.Sleep(2 * timeout / requests)
	})
	downloadAll(t, newClient(t, model.V1, timeout), address, requests)
	if count.Load() != requests {
		t.Errorf("%d requests for %d files", count.Load(), requests)
	}
}

func TestHostThatTakesFewAtATime(t *testing.T) {
	places := make(chan struct{}, 2)
	address := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		select {
		case places <- struct{}{}:
			time.Sleep(2 * time.Millisecond)
			<-places
		default:
			w.WriteHeader(http.StatusTooManyRequests)
		}
	})
	downloadAll(t, newClient(t, model.V1, 2*time.Second), address, 100)
}

func TestPatienceIsYarns(t *testing.T) {
	for want, c := range map[string]*Client{
		"30s 256":  newClient(t, model.V1, 0),
		"1m0s 256": newClient(t, model.Berry, 0),
		"5m0s 3":   newClient(t, model.Berry, 0, ".yarnrc.yml", "httpTimeout: 300000\nnetworkConcurrency: 3"),
		"1s 256":   newClient(t, model.V1, time.Second, ".yarnrc", "network-timeout 300000"),
	} {
		testbed.Equal(t, "the timeout and the concurrency", fmt.Sprint(c.Timeout, " ", c.Concurrency()), want)
	}
}

func TestGitHubTokenIsForGitHubOnly(t *testing.T) {
	var seen []string
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		seen = append(seen, r.Header.Get("Authorization"))
		if strings.HasPrefix(r.URL.Path, "/repos/") {
			w.WriteHeader(http.StatusTooManyRequests)
		}
	})
	t.Setenv("GITHUB_TOKEN", "gh")
	t.Setenv("GITHUB_API_URL", address)
	c := newClient(t, model.V1, 0, ".npmrc", "registry="+address+"\n_authToken=npm")
	if err := c.DownloadFromGitHub(GitHubArchive("o/r", "abc"), "@s/a", discard); !GitMayHelp(err) {
		t.Errorf("git is not tried after %v", err)
	}
	if err := c.Download(address+"/a.tgz", "@s/a", discard); err != nil {
		t.Fatal(err)
	}
	testbed.Equal(t, "the logins", strings.Join(seen, ","), "Bearer gh,Bearer npm")
}

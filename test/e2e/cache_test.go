package e2e

import (
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	. "yarn2bun/internal/testbed"
)

const withFreshCache = "export YARN2BUN_CACHE_DIR=../fresh; " + headline

func TestWhatWasFetchedStaysCached(t *testing.T) {
	p := manyPackages(start(t), 20)
	p.Registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
		return strings.HasPrefix(r.URL.Path, "/p007") && answer(500, "")(w, r)
	})
	p.Exits(1, "yarn2bun", "no metadata for p007@1.0.0: ")

	p.Registry.Intercept(nil)
	p.OK("yarn2bun")
	Equal(t, "the requests", requestLog(p.Registry), "/p007/1.0.0 \n")
}

func TestBadCacheCostsOnlyTime(t *testing.T) {
	p := manyPackages(start(t), 50)
	want := p.OK(headline).Out
	damages := []string{
		`sed -i s/index.js/wrong.js/ "$file"`,
		`truncate -s -9 "$file"`,
		`head -c 5000 /dev/zero > "$file"`,
		`rm "$file"; mkdir "$file"`,
		`rm -r "$HOME/.cache"; touch "$HOME/.cache"`,
	}
	for _, damage := range damages {
		p.OK("for file in ~/.cache/yarn2bun/*/*; do " + damage + "; done")
		Equal(t, "bun.lock after "+damage, p.OK(headline, "!warning").Out, want)
	}
	Equal(t, "bun.lock without a home", p.OK("unset HOME XDG_CACHE_HOME; "+headline).Out, want)
}

func TestRunsShareTheCache(t *testing.T) {
	p := manyPackages(start(t), 400)
	p.OK("for i in 1 2 3 4; do " + headline + " > ../$i.lock & done; wait")
	p.OK("for i in 2 3 4; do cmp ../1.lock ../$i.lock; done")

	p.Registry.Intercept(nil)
	Equal(t, "bun.lock", p.OK(headline).Out, p.Read("../1.lock"))
	Equal(t, "the requests", requestLog(p.Registry), "")
}

func TestKilledWhileFetching(t *testing.T) {
	const packages, answered = 600, 500
	p := manyPackages(start(t), packages)
	p.Write("bun.lock", "old")
	var requests atomic.Int32
	allAsked := make(chan struct{})
	p.Registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
		count := requests.Add(1)
		if count == packages {
			close(allAsked)
		}
		return count > answered && stall(w, r)
	})

	cmd := p.Command(t.Context(), "exec yarn2bun --force --timeout 1m")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	<-allAsked
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
	Equal(t, "bun.lock", p.Read("bun.lock"), "old")

	p.Registry.Intercept(nil)
	got := p.OK(headline).Out
	if count := len(p.Registry.Requests()); count >= packages {
		t.Errorf("%d requests: nothing was kept", count)
	}
	Equal(t, "bun.lock", got, p.OK(withFreshCache).Out)
}

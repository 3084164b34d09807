package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

// withLimitedMemory gives a line 1 GiB for data, unless the race detector is on, which would not fit.
func withLimitedMemory(line string) string {
	if IsRace() {
		return line
	}
	return "ulimit -d 1048576; " + line
}

func TestInputPastTheLimits(t *testing.T) {
	t.Parallel()
	const convert, emit = "yarn2bun", "bunemit < stream"
	inputs := []struct{ create, run, want string }{
		{`truncate -s 200M yarn.lock`, convert, "limit of 128 MiB"},
		{`repeat 300M '\n' | gzip -1 > yarn.lock`, convert, "limit of 128 MiB"},
		{`repeat 2M a > yarn.lock`, convert, "yarn.lock:1: the line is larger than the limit of 1 MiB"},
		{`for i in $(seq 0 200); do printf '%*sa:\n' $i ''; done > yarn.lock`, convert, "limit of 100 levels"},
		{`seq 500001 | sed 's/.*/a@&:\n  version "1"/' > yarn.lock`, convert, "limit of 500000 entries"},
		{`truncate -s 20M package.json`, convert, "package.json: larger than the limit of 16 MiB"},
		{`repeat 1M '[' > package.json`, convert, "limit of 100 levels"},
		{`(printf '{"a":"'; repeat 20M a) > stream`, emit, "limit of 16 MiB"},
		{`(printf '{"a":\n'; repeat 1M '[') > stream`, emit, "limit of 100 levels"},
	}
	for _, input := range inputs {
		t.Run(input.want, func(t *testing.T) {
			p := small(start(t))
			p.OK(`repeat() { head -c "$1" /dev/zero | tr '\0' "$2"; }; ` + input.create)
			p.Exits(1, withLimitedMemory(input.run), input.want)
		})
	}
}

func TestEndlessReply(t *testing.T) {
	p := manyPackages(start(t), 40)
	blanks := []byte(strings.Repeat(" ", 1<<20))
	p.Registry.Intercept(func(w http.ResponseWriter, _ *http.Request) bool {
		for {
			if _, err := w.Write(blanks); err != nil {
				return true
			}
		}
	})
	p.Exits(1, withLimitedMemory("yarn2bun --timeout 1m"), "larger than the limit of 128 MiB")
}

func TestArchiveBomb(t *testing.T) {
	p := start(t)
	p.Write("package.json", `{"dependencies":{"t":"file:t.tgz"}}`)
	p.Write("yarn.lock", "\"t@file:t.tgz\":\n  version \"1.0.0\"\n  resolved \"file:t.tgz\"\n")

	p.OK("mkdir package; truncate -s 100M package/package.json; tar cf - package | gzip -1 > t.tgz")
	p.Exits(1, withLimitedMemory("yarn2bun"), "t.tgz: larger than the limit of 16 MiB")

	p.OK("rm t.tgz; mkfifo t.tgz")
	p.Exits(1, "yarn2bun", "not a regular file")
}

// writeGraph writes a project of Yarn v1 from each name@version and those that it needs.
func writeGraph(p *Project, root Ranges, needs map[string][]string) {
	var lockfile strings.Builder
	for id, dependencies := range needs {
		p.Registry.Add(id)
		name, version, _ := strings.Cut(id, "@")
		fmt.Fprintf(&lockfile, "\n%q:\n  version %q\n", id, version)
		fmt.Fprintf(&lockfile, "  resolved \"$REGISTRY%s\"\n  dependencies:\n", UsualPath(name, version))
		for _, dependency := range dependencies {
			name, version, _ := strings.Cut(dependency, "@")
			fmt.Fprintf(&lockfile, "    %s %q\n", name, version)
		}
	}
	p.Write("package.json", Manifest{Dependencies: root}.String(), "yarn.lock", lockfile.String())
}

func TestCycleThatNestsForEver(t *testing.T) {
	p := start(t)
	writeGraph(p, Ranges{"g": "1.0.0"}, map[string][]string{
		"g@1.0.0": {"i@1.0.0"},
		"i@1.0.0": {"g@2.0.0"},
		"g@2.0.0": {"i@2.0.0"},
		"i@2.0.0": {"g@1.0.0"},
	})
	p.Exits(1, "yarn2bun", "the dependency cycle", "g@2.0.0 > i@2.0.0", "resolutions")
}

// Each version of a and b needs the next version of both, so every level has twice the keys of the one above.
func TestLayoutThatExplodes(t *testing.T) {
	p := start(t)
	level := func(major int) []string {
		return []string{fmt.Sprintf("a@%d.0.0", major), fmt.Sprintf("b@%d.0.0", major)}
	}
	needs := map[string][]string{"a@40.0.0": nil, "b@40.0.0": nil}
	for major := 1; major < 40; major++ {
		for _, id := range level(major) {
			needs[id] = level(major + 1)
		}
	}
	writeGraph(p, Ranges{"a": "1.0.0", "b": "1.0.0"}, needs)
	p.Exits(1, withLimitedMemory("yarn2bun"), "the limit of 1000000 keys")
}

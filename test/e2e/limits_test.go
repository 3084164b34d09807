package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

// capped runs a line with 1 GiB for data, which the race detector would not fit in.
func capped(line string) string {
	if IsRace() {
		return line
	}
	return "ulimit -d 1048576; " + line
}

func TestInputPastTheLimits(t *testing.T) {
	for line, want := range map[string]string{
		"truncate -s 200M yarn.lock; yarn2bun":                                              "limit of 128 MiB",
		"head -c 300M /dev/zero | tr '\\0' '\\n' | gzip -1 > yarn.lock; yarn2bun":           "limit of 128 MiB",
		"head -c 2M /dev/zero | tr '\\0' a > yarn.lock; yarn2bun":                           "yarn.lock:1: the line is larger than the limit of 1 MiB",
		"for i in $(seq 0 200); do printf '%*sa:\\n' $i ''; done > yarn.lock; yarn2bun":     "limit of 100 levels",
		"seq 500001 | sed 's/.*/a@&:\\n  version \"1\"/' > yarn.lock; yarn2bun":             "limit of 500000 entries",
		"truncate -s 20M package.json; yarn2bun":                                            "package.json: larger than the limit of 16 MiB",
		"head -c 1M /dev/zero | tr '\\0' '[' > package.json; yarn2bun":                      "limit of 100 levels",
		"(printf '{\"a\":\"'; head -c 20M /dev/zero | tr '\\0' a) > ../s; bunemit < ../s":   "limit of 16 MiB",
		"(printf '{\"a\":\\n'; head -c 1M /dev/zero | tr '\\0' '[') > ../s; bunemit < ../s": "limit of 100 levels",
	} {
		t.Run(want, func(t *testing.T) { small(start(t)).Exits(1, capped(line), want) })
	}
}

func TestEndlessReply(t *testing.T) {
	p := many(start(t), 40)
	blanks := []byte(strings.Repeat(" ", 1<<20))
	p.Registry.Intercept(func(w http.ResponseWriter, _ *http.Request) bool {
		for {
			if _, err := w.Write(blanks); err != nil {
				return true
			}
		}
	})
	p.Exits(1, capped("yarn2bun --timeout 1m"), "larger than the limit of 128 MiB")
}

func TestArchiveBomb(t *testing.T) {
	p := start(t)
	p.Write("package.json", `{"dependencies":{"t":"file:t.tgz"}}`, "yarn.lock", "\"t@file:t.tgz\":\n  version \"1.0.0\"\n  resolved \"file:t.tgz\"\n")
	p.Exits(1, capped("mkdir package; truncate -s 100M package/package.json; tar cf - package | gzip -1 > t.tgz; yarn2bun"), "t.tgz: larger than the limit of 16 MiB")
	p.Exits(1, "rm t.tgz; mkfifo t.tgz; yarn2bun", "not a regular file")
}

// graph writes a project from "name@version" and what each depends on. The root needs the first ones.
func graph(p *Project, roots []string, needs map[string][]string) {
	root, lock := Manifest{Dependencies: Ranges{}}, ""
	for _, id := range roots {
		name, version, _ := strings.Cut(id, "@")
		root.Dependencies[name] = version
	}
	for id, deps := range needs {
		lines := []string{"  dependencies:"}
		for _, dep := range deps {
			lines = append(lines, "    "+strings.Replace(dep, "@", ` "`, 1)+`"`)
		}
		name, version, _ := strings.Cut(id, "@")
		lock += entry(name, version, lines...)
		p.Registry.Add(id)
	}
	p.Write("package.json", root.String(), "yarn.lock", lock)
}

func TestCycleThatNestsForEver(t *testing.T) {
	p := start(t)
	graph(p, []string{"g@1.0.0"}, map[string][]string{"g@1.0.0": {"i@1.0.0"}, "i@1.0.0": {"g@2.0.0"}, "g@2.0.0": {"i@2.0.0"}, "i@2.0.0": {"g@1.0.0"}})
	p.Exits(1, "yarn2bun", "the dependency cycle", "g@2.0.0 > i@2.0.0", "resolutions")
}

func TestLayoutThatExplodes(t *testing.T) {
	p := start(t)
	needs := map[string][]string{"a@40.0.0": nil, "b@40.0.0": nil}
	for i := 1; i < 40; i++ { // each level doubles
		next := []string{fmt.Sprintf("a@%d.0.0", i+1), fmt.Sprintf("b@%d.0.0", i+1)}
		needs[fmt.Sprintf("a@%d.0.0", i)], needs[fmt.Sprintf("b@%d.0.0", i)] = next, next
	}
	graph(p, []string{"a@1.0.0", "b@1.0.0"}, needs)
	p.Exits(1, capped("yarn2bun"), "the limit of 1000000 keys")
}

func TestLockfilesTextStaysText(t *testing.T) {
	p := small(start(t))
	clean := p.Read("yarn.lock")
	const rng = `\"], \"x\": [\"\u001b[2J$(touch pwned)`
	p.Write("yarn.lock", strings.NewReplacer(`b "1.0.0"`, `b "`+rng+`"`, `"b@1.0.0"`, `"b@`+rng+`"`).Replace(clean))
	p.OK("yarn2bun; yarn2bun --check; cat bun.lock", `{ "b": "\"], \"x\": [\"\u001B[2J$(touch pwned)" }`, "!\x1b")
	p.Write("yarn.lock", strings.Replace(clean, `b "1.0.0"`, `b "`+rng+`"`, 1))
	p.Exits(1, "yarn2bun", `\x1b[2J`, "!\x1b")

	for _, name := range []string{"../../escape", "@s/../../escape", `a\\b`} {
		p.Write("yarn.lock", strings.NewReplacer(`b "1.0.0"`, `"`+name+`" "1.0.0"`, `"b@1.0.0"`, `"`+name+`@1.0.0"`).Replace(clean))
		p.Exits(1, "yarn2bun --force", "package name")
	}

	p.Registry.Intercept(nil)
	berryLock(p, "a?b#c")
	p.Exits(1, "yarn2bun --force", "404")
	Contains(t, seen(p.Registry), "/a?b#c/1.0.0")

	commit := strings.Repeat("a", 40)
	for _, resolved := range []string{"git+ext::touch pwned#" + commit, "git+--upload-pack=touch pwned#" + commit, "git+ssh://-oProxyCommand=touch pwned/r#" + commit, "git+file:///absent#--output=pwned"} {
		p.Write("package.json", `{"dependencies":{"g":"team/g"}}`, "yarn.lock", "g@team/g:\n  version \"1.0.0\"\n  resolved \""+resolved+"\"\n")
		p.Exits(1, "yarn2bun --force")
	}
	Equal(t, "stray files", p.OK("find .. -name pwned -o -name escape").Out, "")
}

func TestPatchOutsideTheProjectIsNotRead(t *testing.T) {
	p := start(t)
	p.Registry.Add("a@1.0.0")
	p.Write("../home/a.patch", patchOfA, "package.json", `{"dependencies":{"a":"patch:a@1.0.0#~/../home/a.patch"}}`,
		"yarn.lock", "__metadata:\n  version: 8\n\"a@patch:a@1.0.0#~/../home/a.patch\":\n  version: 1.0.0\n  resolution: \"a@patch:a@npm%3A1.0.0#~/../home/a.patch\"\n")
	p.Exits(1, "yarn2bun --fix", "is not a file of the project")
}

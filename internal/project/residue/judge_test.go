package residue

import "testing"

func TestHits(t *testing.T) {
	for text, want := range map[string]int{
		"yarn": 1, "fetchYarnDeps": 1, ".yarnrc.yml YARN_X": 2, `"\nyarnpkg"`: 1, "yarns": 0, "hyarn": 0,
	} {
		if got := len(Hits(text)); got != want {
			t.Errorf("%q has %d hits, want %d", text, got, want)
		}
	}
}

func TestWhatMayRun(t *testing.T) {
	for _, c := range []struct {
		name, text string
		mayRun     bool
	}{
		{"a.sh", "# yarn build", false},
		{"a.sh", "echo 'use yarn'", false},
		{"a.sh", "echo yarn build | sh", true},
		{"a.sh", "echo $(yarn bin)", true},
		{"a.sh", "cat <<E\nyarn build\nE", false},
		{"a.sh", "cat <<E >run.sh\nyarn build\nE", true},
		{"Makefile", "yarn.lock: package.json", true},
		{"a.sh", "bun install --cache-dir .yarn\ntar c .yarn/", false},
		{"a.sh", "bun install --cache-dir .yarn\nnode .yarn/sdks/a.js", true},
		{"a.yml", "volumes: ['yarn:/cache']", false},
		{"a.yml", "volumes: ['./yarn.lock:/yarn.lock']", true},
		{"a.yml", "name: Build with yarn", false},
		{"a.yml", "- apt:\n    name: yarn", true},
		{"a.yml", "overrides:\n  web: yarn start", true},
		{"a.yml", "overrides:\n  command: [yarn, start]", true},
		{"a.yml", "go: |\n  Echo building\n  yarn build", true},
		{"a.yml", "manager: yarn", true},
		{"a.yml", "args: [--exclude, .yarn/]", false},
		{"a.json", `{"dependencies": {"yarn-deduplicate": "1"}}`, false},
		{"a.json", `{"cmd": "yarn build"}`, true},
		{"a.js", "console.log('run yarn build')", false},
		{"a.js", "spawn('yarn', ['build'])", true},
		{"a.js", "write(`\n * Run yarn build.\n`)", false},
		{"a.js", "write('# note\\nyarn build')", true},
		{"a.yml", "key: linux-yarn1", false},
		{"a.yml", "key: ${{ hashFiles('yarn.lock') }}", true},
		{"a.py", "print('yarn build')", false},
		{"a.py", "run(['yarn', 'build'])  # why", true},
		{"a.unknown", "yarn build", true},
		{"README.md", "yarn build", false},
	} {
		if got := len(LinesThatMayRun(c.name, c.text)) > 0; got != c.mayRun {
			t.Errorf("%s with %q: may run is %t", c.name, c.text, got)
		}
	}
}

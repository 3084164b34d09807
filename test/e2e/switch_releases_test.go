package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

// describeTarballs prints the path, the files and the manifest of each tarball in the project, and removes them.
// Yarn v1 also packs the folders, and each manager has its own order.
const describeTarballs = `find . -name '*.tgz' -not -path './.yarn/*' | sort | while read -r file; do
	echo "$file"; tar tzf "$file" | grep '\.js' | sort
	tar xzOf "$file" package/package.json | jq -cS '{name, version, main, dependencies, peerDependencies}'; rm "$file"
done`

// acceptReleases makes the registry take each published package, and write it to published/NAME@VERSION=TAG.tgz.
func acceptReleases(p *Project) {
	p.Registry.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
		if r.Method != http.MethodPut {
			return false
		}
		var release struct {
			Name        string
			Tags        map[string]string                `json:"dist-tags"`
			Attachments map[string]struct{ Data []byte } `json:"_attachments"`
		}
		if err := json.NewDecoder(r.Body).Decode(&release); err != nil {
			p.T.Error(err)
		}
		for tag, version := range release.Tags {
			for _, tarball := range release.Attachments {
				WriteFiles(filepath.Join(p.Dir, "published"), release.Name+"@"+version+"="+tag+".tgz", string(tarball.Data))
			}
		}
		fmt.Fprint(w, "{}")
		return true
	})
}

// TestReleasesAreTheSame packs and publishes under Yarn, and under Bun after --switch. The packages, their names and
// tags, and the scripts that ran must be the same.
func TestReleasesAreTheSame(t *testing.T) {
	scripts := map[Yarn][]string{
		Yarn1: {
			"yarn --cwd w/kit pack", "yarn --cwd w/kit pack -f kit.tgz", "yarn workspace @s/kit publish --non-interactive --tag next",
			"cd w/core && yarn publish --new-version 1.2.0 --no-git-tag-version",
		},
		Yarn4: {
			"yarn workspace @s/kit pack", "yarn workspaces foreach -A --no-private pack -o out/%s-%v.tgz",
			"yarn workspaces foreach -At --no-private npm publish --tag next", "yarn workspaces foreach -A --include '@s/{core,plain}' npm publish",
		},
	}
	each(t, []Yarn{Yarn1, Yarn4}, func(p *Project, yarn Yarn) {
		p.Registry.Add("leaf@1.0.0")
		acceptReleases(p)
		p.Write("../home/.npmrc", p.Read("../home/.npmrc")+strings.TrimPrefix(p.Registry.URL, "http:")+"/:_authToken=a\n")
		dependencies := `{"@s/core": "^1.0.0", "leaf": "^1.0.0"}`
		if yarn == Yarn4 {
			dependencies = `{"@s/core": "workspace:^", "leaf": "catalog:"}`
			p.Write(".yarnrc.yml", "catalog: {leaf: ^1.0.0}\n", "../home/.yarnrc.yml", "npmAuthToken: a\n")
		}
		lifecycle := map[string]string{}
		for name := range strings.FieldsSeq("prepublish prepublishOnly prepack prepare postpack publish postpublish") {
			lifecycle[name] = "echo " + name + ` >> "$HOME/ran"`
		}
		named := map[string]string{}
		for i, text := range scripts[yarn] {
			named[fmt.Sprint("s", i)] = text
		}
		asJSON := func(value map[string]string) string {
			text, _ := json.Marshal(value)
			return string(text)
		}
		p.Write(
			"package.json", `{"name": "root", "private": true, "workspaces": ["w/*"], "scripts": `+asJSON(named)+`}`,
			"w/core/package.json", `{"name": "@s/core", "version": "1.2.0", "main": "index.js"}`, "w/core/index.js", "",
			"w/plain/package.json", `{"name": "@s/plain", "version": "3.0.0"}`,
			"w/kit/package.json", `{"name": "@s/kit", "version": "2.0.0", "files": ["dist"], "dependencies": `+dependencies+
				`, "scripts": `+asJSON(lifecycle)+`}`,
			"w/kit/dist/a.js", "", "w/kit/src/a.js", "",
		)
		p.Install(yarn)
		run := func(manager string, i int) string {
			return p.OK(fmt.Sprintf(": > ~/ran; %s run s%d >&2 && sort ~/ran && %s", manager, i, describeTarballs)).Out
		}
		var want []string
		for i := range scripts[yarn] {
			want = append(want, run(string(yarn), i))
			Contains(p.T, want[i], ".tgz", "!workspace:", "!catalog:")
		}
		p.OK("yarn2bun --switch && ! grep yarn package.json && " + Uninstall + " && bun install")
		for i, text := range scripts[yarn] {
			Equal(p.T, text, run("bun", i), want[i])
		}
	})
}

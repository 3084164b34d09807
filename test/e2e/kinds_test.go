package e2e

import (
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

// local returns the files of a package with a command and a dependency, in the folder dir.
func local(dir, name string) []string {
	return []string{
		dir + "package.json", `{"name":"` + name + `","version":"1.0.0","bin":{"` + name + `":"index.js"},"dependencies":{"dep":"^1.0.0"}}`,
		dir + "index.js", "#!/usr/bin/env node\nmodule.exports = '" + name + " with ' + require('dep')\n",
	}
}

// dependOn has Yarn install a project whose member app has the dependencies, and then publishes a newer dep.
func dependOn(p *Project, yarn Yarn, dependencies string) {
	p.Registry.Add("dep@1.0.0")
	p.Write("package.json", `{"name":"root","version":"1.0.0","private":true,"workspaces":["packages/*"]}`,
		"packages/app/package.json", `{"name":"app","version":"1.0.0","dependencies":{`+strings.ReplaceAll(dependencies, "$REGISTRY", p.Registry.URL)+`}}`)
	p.Install(yarn)
	p.Registry.Add("dep@1.9.0")
}

func TestAliases(t *testing.T) {
	each(t, allYarns, func(p *Project, yarn Yarn) {
		p.Registry.Add("a@1.0.0", "a@2.0.0", "@s/b@1.0.0")
		dependOn(p, yarn, `"old":"npm:a@^1.0.0","new":"npm:a@latest","@t/b":"npm:@s/b@1"`)
		migrateAll(p, allBuns, func(Bun) {
			Equal(p.T, "the aliases", requires(p, "packages/app", "old")+requires(p, "packages/app", "new")+requires(p, "packages/app", "@t/b"), "a@1.0.0a@2.0.0@s/b@1.0.0")
		})
	})
}

func TestTarballs(t *testing.T) {
	each(t, allYarns, func(p *Project, yarn Yarn) {
		p.Registry.Serve("/files/r.tgz", Tarball("package", local("", "remote")...))
		p.Write("vendor/l.tgz", string(Tarball("top", local("", "near")...)))
		dependOn(p, yarn, `"renamed":"$REGISTRY/files/r.tgz","near":"file:../../vendor/l.tgz"`)
		migrateAll(p, allBuns, func(Bun) {
			Equal(p.T, "the remote one", requires(p, "packages/app", "renamed"), "remote with dep@1.0.0")
			Equal(p.T, "the local one", requires(p, "packages/app", "near"), "near with dep@1.0.0")
			p.OK("node_modules/.bin/remote; node_modules/.bin/near")
		})
	})
}

func TestLocalTarballsWithOnePath(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		for i, dir := range []string{"packages/app", "packages/web"} {
			version := string(rune('1'+i)) + ".0.0"
			p.Write(dir+"/t.tgz", string(Tarball("package", "package.json", `{"name":"t","version":"`+version+`"}`, "index.js", "module.exports = '"+dir+"'")))
		}
		p.Write("packages/web/package.json", `{"name":"web","version":"1.0.0","dependencies":{"t":"file:./t.tgz"}}`)
		dependOn(p, yarn, `"t":"file:./t.tgz"`)
		migrate(p, Bun15)
		Equal(p.T, "the tarballs", requires(p, "packages/app", "t")+requires(p, "packages/web", "t"), "packages/apppackages/web")
	})
}

func TestChangedTarballIsRefused(t *testing.T) {
	p := start(t)
	p.Write("vendor/l.tgz", string(Tarball("package", local("", "near")...)))
	dependOn(p, Yarn1, `"near":"file:../../vendor/l.tgz"`)
	p.Write("vendor/l.tgz", string(Tarball("package", local("", "other")...)))
	p.Exits(1, "yarn2bun --allow-missing", "near@file:vendor/l.tgz: the archive has changed since Yarn locked it")
}

func TestFolders(t *testing.T) {
	each(t, allYarns, func(p *Project, yarn Yarn) {
		p.Write(local("vendor/f/", "folder")...)
		dependOn(p, yarn, `"folder":"file:../../vendor/f"`)
		migrateAll(p, allBuns, func(Bun) { Equal(p.T, "the folder", requires(p, "packages/app", "folder"), "folder with dep@1.0.0") })
	})
}

func TestBarePathStartsAtTheRootInV1(t *testing.T) {
	p := start(t)
	p.Write(local("vendor/f/", "folder")...)
	p.Write("vendor/f/package.json", `{"name":"folder","version":"1.0.0","dependencies":{"dep":"^1.0.0"},"devDependencies":{"dep":"^1.0.0"}}`)
	dependOn(p, Yarn1, `"folder":"./vendor/f"`)
	p.OK("yarn2bun --fix; cat packages/app/package.json; "+Uninstall+"; bun install --frozen-lockfile", `"file:../../vendor/f"`, "[folder-dev-dependencies]")
	Equal(t, "the folder", requires(p, "packages/app", "folder"), "folder with dep@1.0.0")
}

func TestLinks(t *testing.T) {
	for yarn, protocol := range map[Yarn]string{Yarn1: "link", Yarn3: "portal", Yarn4: "portal"} {
		t.Run(string(yarn), func(t *testing.T) {
			p := start(t)
			p.Write(append(local("vendor/l/", "linked"), "packages/app/src/index.js", "module.exports = 'source'")...)
			dependOn(p, yarn, `"linked":"`+protocol+`:../../vendor/l","src":"link:src"`)
			p.OK(headline, "[older-bun]", "it links to a folder", `[needs-edit]: packages/app/package.json: bun.lock needs dependencies.src = "link:./src"`)
			migrate(p, Bun15)
			p.OK("readlink -f node_modules/linked node_modules/src", p.Dir+"/vendor/l\n", p.Dir+"/packages/app/src\n")
			Equal(t, "the links", requires(p, "packages/app", "linked")+requires(p, "packages/app", "src"), "linked with dep@1.0.0source")
		})
	}
}

func TestOldBunCopiesALink(t *testing.T) {
	p := start(t)
	p.Write(local("vendor/l/", "linked")...)
	dependOn(p, Yarn4, `"linked":"portal:../../vendor/l"`)
	migrateAll(p, allBuns[1:], func(Bun) {
		Contains(t, p.Read("packages/app/package.json"), `"file:../../vendor/l"`)
		Equal(t, "the folder", requires(p, "packages/app", "linked"), "linked with dep@1.0.0")
	})
}

func TestPathsInResolutions(t *testing.T) {
	for name, c := range map[string]struct {
		yarn  Yarn
		value string
	}{
		"v1 folder": {Yarn1, "file:./vendor/x"}, "v1 link": {Yarn1, "link:./vendor/x"}, "v1 tarball": {Yarn1, "file:./vendor/x.tgz"},
		"Berry portal": {Yarn4, "portal:./vendor/x"}, "Berry tarball": {Yarn4, "file:vendor/x.tgz"},
	} {
		t.Run(name, func(t *testing.T) {
			p := start(t)
			p.Registry.Add("dep@1.0.0", "x@1.0.0")
			p.Registry.Publish(`{"name":"a","version":"1.0.0","dependencies":{"x":"^1.0.0"}}`, "index.js", "module.exports = require('x')")
			p.Write(append(local("vendor/x/", "x"), "vendor/x.tgz", string(Tarball("package", local("", "x")...)),
				"package.json", `{"name":"root","dependencies":{"a":"1.0.0"},"resolutions":{"x":"`+c.value+`"}}`)...)
			p.Install(c.yarn)
			migrate(p, Bun15)
			Equal(t, "a's x", requires(p, ".", "a"), "x with dep@1.0.0")
		})
	}
}

func TestDependencyOnTheRoot(t *testing.T) {
	for name, c := range map[string]struct {
		yarn Yarn
		rng  string
	}{"v1 link": {Yarn1, "link:../.."}, "Berry star": {Yarn4, "workspace:*"}, "Berry range": {Yarn4, "^1.0.0"}} {
		t.Run(name, func(t *testing.T) {
			p := start(t)
			p.Write("index.js", "module.exports = 'the root'")
			dependOn(p, c.yarn, `"root":"`+c.rng+`"`)
			p.Exits(1, "yarn2bun --bun 1.2", "is the root package, which Bun 1.2 cannot lock")
			migrateAll(p, allBuns[:2], func(Bun) { Equal(t, "root", requires(p, "packages/app", "root"), "the root") })
		})
	}
}

func TestPathsToAMember(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		p.Write(local("packages/lib/", "lib")...)
		dependOn(p, yarn, `"lib":"link:../lib"`)
		migrateAll(p, allBuns, func(Bun) { Equal(p.T, "lib", requires(p, "packages/app", "lib"), "lib with dep@1.0.0") })
	})
}

func TestBundledDependencies(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		p.Registry.Publish(`{"name":"inner","version":"1.0.0","dependencies":{"dep":"^1.0.0"}}`)
		p.Registry.Publish(`{"name":"outer","version":"1.0.0","dependencies":{"inner":"^1.0.0"},"bundledDependencies":["inner"]}`, "index.js", "module.exports = require('inner')",
			"node_modules/inner/package.json", `{"name":"inner","version":"1.0.0"}`, "node_modules/inner/index.js", "module.exports = 'bundled'")
		dependOn(p, yarn, `"outer":"1.0.0"`)
		p.OK(headline, `"outer/inner": ["inner@1.0.0"`, `"bundled": true`, `"outer/dep"`, map[Yarn]string{Yarn1: "!warning", Yarn4: "[bundled-copy]"}[yarn])
		migrateAll(p, allBuns, func(Bun) { Equal(p.T, "inner", requires(p, "packages/app", "outer"), "bundled") })
	})
}

func TestGit(t *testing.T) {
	for name, c := range map[string]struct{ rng, want string }{
		"https":     {"git+https://example.com/team/g.git#main", `g@git+https://example.com/team/g.git#COMMIT"`},
		"plain url": {"https://example.com/team/g.git", `g@git+https://example.com/team/g.git#COMMIT"`},
		"ssh":       {"git+ssh://git@example.com/team/g.git#main", `g@git+ssh://git@example.com/team/g.git#COMMIT"`},
		"scp":       {"git+ssh://git@example.com:team/g.git", `example.com`},
		"github":    {"team/g#main", `"team-g-SHORT", "sha512-`},
		"github:":   {"github:team/g", `"g@github:team/g#SHORT"`},
		"gitlab":    {"gitlab:team/g", "gitlab.com"},
		"bitbucket": {"bitbucket:team/g", "bitbucket.org"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			yarns := dialects
			if name == "gitlab" || name == "bitbucket" { // Berry has no such shorthands
				yarns = yarns[:1]
			}
			each(t, yarns, func(p *Project, yarn Yarn) {
				forge := p.NewForge()
				commit := forge.Commit("team/g", append(local("", "g"), "package-lock.json", "{}")...)
				dependOn(p, yarn, `"g":"`+c.rng+`"`)
				forge.Commit("team/g", "index.js", "module.exports = 'a later commit'")
				p.OK(headline, strings.NewReplacer("COMMIT", commit, "SHORT", commit[:7]).Replace(c.want), `"bin": { "g": "index.js" }`)
				migrateAll(p, allBuns, func(Bun) { Equal(p.T, "g", requires(p, "packages/app", "g"), "g with dep@1.0.0") })
			})
		})
	}
}

func TestCodeloadURLAsARange(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		address := "https://codeload.github.com/team/g/tar.gz/" + p.NewForge().Commit("team/g", local("", "g")...)
		dependOn(p, yarn, `"g":"`+address+`"`)
		migrate(p, Bun15)
		Contains(p.T, p.Read("bun.lock"), `["g@`+address+`", {`)
		Equal(p.T, "g", requires(p, "packages/app", "g"), "g with dep@1.0.0")
	})
}

func TestCredentialsInAGitURL(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		forge := p.NewForge()
		forge.Commit("private/g", append(local("", "g"), "package-lock.json", "{}")...)
		dependOn(p, yarn, `"g":"git+https://me:s3cret@example.com/private/g.git"`)
		p.OK("ylparse yarn.lock | hoist | tee ../stream; cat ../home/.cache/yarn2bun/v1/*", "https://***@example.com", "!s3cret")
		Contains(p.T, p.OK("bunemit < ../stream", "g@git+https://me:s3cret@example.com/private/g.git#").Err, "[credentials-in-url]", "!s3cret")
		p.Exits(1, "mkdir ../empty; cd ../empty; bunemit < ../stream", "the project's files do not have them")
		migrate(p, Bun15)
		Equal(p.T, "g", requires(p, "packages/app", "g"), "g with dep@1.0.0")
		Contains(p.T, forge.Logins(), "me:s3cret")
	})
}

func TestGitThatNeedsBuilding(t *testing.T) {
	p := start(t)
	commit := p.NewForge().Commit("team/g", "package.json", `{"name":"g","version":"1.0.0","scripts":{"prepare":"touch ran"}}`)
	p.Write("package.json", `{"dependencies":{"g":"git+https://example.com/team/g.git"}}`,
		"yarn.lock", "\"g@git+https://example.com/team/g.git\":\n  version \"1.0.0\"\n  resolved \"git+https://example.com/team/g.git#"+commit+"\"\n")
	p.OK(headline+"; find .. -name ran", "[git-build]", "!/ran")
}

func TestWhatBunCannotInstall(t *testing.T) {
	p := start(t)
	p.Write("package.json", `{"name":"root","dependencies":{"made":"exec:./make.js"}}`, ".yarnrc.yml", "enableScripts: true\n",
		"make.js", `fs.writeFileSync(path.join(execEnv.buildDir, "package.json"), '{"name":"made","version":"1.0.0"}')`)
	p.Install(Yarn4)
	p.Exits(1, "yarn2bun", "package.json:4: made@exec:./make.js, needed by root, is locked to made@exec:", "which Bun cannot install", "yarn pack")
	p.OK("sed -i 's/exec:/plugin:/g' package.json yarn.lock")
	p.Exits(1, "yarn2bun", "made@plugin:./make.js", "which Bun cannot install")
	Equal(t, "bun.lock", p.Read("bun.lock"), "")
}

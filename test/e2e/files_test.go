package e2e

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"

	"yarn2bun/internal/npm/npmjs"
	. "yarn2bun/internal/testbed"
)

func utf16(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
	return func(text string) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		return encoded
	}
}

// savings are the ways in which people's tools save any text file.
var savings = map[string]func(string) string{
	"BOM":              func(text string) string { return "\ufeff" + text },
	"UTF-16LE":         utf16(unicode.LittleEndian, unicode.UseBOM),
	"UTF-16BE":         utf16(unicode.BigEndian, unicode.UseBOM),
	"UTF-16, no mark":  utf16(unicode.LittleEndian, unicode.IgnoreBOM),
	"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
	"trailing blanks":  strings.NewReplacer("\n", "  \n").Replace,
	"no final newline": strings.TrimSpace,
	"gzip": func(text string) string {
		var out bytes.Buffer
		w := gzip.NewWriter(&out)
		_, _ = w.Write([]byte(text))
		_ = w.Close()
		return out.String()
	},
	"zstd": func(text string) string {
		w, _ := zstd.NewWriter(nil)
		return string(w.EncodeAll([]byte(text), nil))
	},
}

func TestSavedInAnyWay(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		monorepo(p, yarn)
		want := p.OK("ylparse yarn.lock | hoist | tee stream | bunemit").Out
		for _, file := range []string{"yarn.lock", "package.json", ".yarnrc.yml", ".npmrc", "stream"} {
			clean, line := p.Read(file), headline
			if file == "stream" {
				line = "bunemit < stream"
			}
			for how, save := range savings {
				p.Write(file, save(clean))
				Equal(p.T, file+" with "+how, p.OK(line, "!warning").Out, want)
			}
			p.Write(file, clean)
		}
		Equal(p.T, "with CR", p.OK(`tr '\n' '\r' < yarn.lock | ylparse | hoist | bunemit`, "!warning").Out, want)
		p.Write("yarn.lock", regexp.MustCompile(`(?m)^  version`).ReplaceAllString(regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(p.Read("yarn.lock"), ""), "  # why\n$0"))
		Equal(p.T, "with comments and no header", p.OK(headline, "!warning").Out, want)
	})
}

func TestLockfilesOfOtherWriters(t *testing.T) {
	each(t, []string{"npm7 install", "npm11 install", "bun install --yarn", "bun13 install --yarn"}, func(p *Project, writer string) {
		p.Registry.Add("host@1.0.0")
		p.Registry.Publish(`{"name":"plugin","version":"1.0.0","dependencies":{"dep":"^1.0.0"},"peerDependencies":{"host":">=1"}}`)
		p.Write("packages/lib/package.json", `{"name":"lib","version":"1.0.0","devDependencies":{"host":"^1.0.0"}}`)
		p.Registry.Add("dep@1.0.0")
		p.Write("package.json", `{"name":"root","private":true,"workspaces":["packages/*"]}`, "packages/app/package.json", `{"name":"app","version":"1.0.0","dependencies":{"lib":"^1.0.0","plugin":"^1.0.0"}}`)
		p.Install(Yarn1)
		want, yarns := p.OK(headline).Out, p.Read("yarn.lock")
		if strings.HasPrefix(writer, "bun") {
			p.OK("rm yarn.lock")
		}
		if p.OK(Uninstall + "; " + writer); p.Read("yarn.lock") == yarns {
			p.T.Fatal("the lockfile was not rewritten")
		}
		Equal(p.T, "bun.lock", p.OK(headline, "!warning").Out, want)
	})
}

func TestOldLockfiles(t *testing.T) {
	p := small(start(t))
	p.Write("package.json", `{"dependencies":{"b":"2.0.0"}}`)
	hashes := strings.Fields(p.OK(`node -e 'fetch("` + p.Registry.URL + `/b/2.0.0").then(r => r.json()).then(({dist}) =>
		console.log(dist.integrity, dist.shasum, "sha1-" + Buffer.from(dist.shasum, "hex").toString("base64")))'`).Out)
	sha512, hex, sha1 := hashes[0], hashes[1], hashes[2]
	for lock, hash := range map[string]string{
		entry("b", "2.0.0"): sha512,
		strings.Replace(entry("b", "2.0.0"), ".tgz", ".tgz#"+hex, 1):                sha1,
		entry("b", "2.0.0", "  integrity "+sha1):                                    sha1,
		entry("b", "2.0.0", `  integrity "`+sha1+" "+sha512+`"`, `  uid "x"`):       sha512,
		"b@2.0.0:\n  version \"2.0.0\"\n  resolved b-2.0.0.tgz#" + hex + "\n":       sha1,
		strings.Replace(entry("b", "1.0.0"), "b@1", "b@2", 1) + entry("b", "2.0.0"): sha512,
	} {
		p.Write("yarn.lock", lock)
		p.OK(headline+" | tee bun.lock", `["b@2.0.0", "`+p.Registry.URL+`/b/-/b-2.0.0.tgz", {}, "`+hash+`"]`, "!warning")
		install(p, Bun15)
	}
	p.Write("yarn.lock", strings.Replace(entry("b", "2.0.0"), `version "2.0.0"`, `version "2.0.1"`, 1))
	p.OK(headline, "[version-mismatch]", `"b@2.0.0"`)
}

// The default registry is only named here. The metadata comes from the one that the project sets.
func TestDefaultRegistrysURLsAreLeftOut(t *testing.T) {
	p := small(start(t))
	lock := p.Read("yarn.lock")
	for _, address := range []string{npmjs.URL(), strings.Replace(npmjs.URL(), "https", "http", 1), "https://mirror.yarnpkg.com"} {
		p.Write("yarn.lock", strings.ReplaceAll(lock, p.Registry.URL, address))
		p.OK(headline, `["a@1.0.0", "", {`, `"bin"`, "!http")
	}
}

func TestReformattedLockfiles(t *testing.T) {
	p := small(start(t))
	clean, want := p.Read("yarn.lock"), p.OK(headline).Out
	for _, lock := range []string{
		regexp.MustCompile(`(?m)^( +\w+) "`).ReplaceAllString(clean, `$1: "`),
		strings.ReplaceAll(regexp.MustCompile(`(?m)^( +\w+) "`).ReplaceAllString(clean, `$1: "`), `"`, "'"),
		strings.ReplaceAll(clean, ":\n  version", ": version"),
		strings.ReplaceAll(clean, "  ", "    "),
	} {
		p.Write("yarn.lock", lock)
		Equal(t, lock, p.OK(headline, "[nonstandard-lockfile]", "Yarn itself may not").Out, want)
	}
}

func TestWrongFiles(t *testing.T) {
	p := small(start(t))
	clean := p.Read("yarn.lock")
	for text, want := range map[string]string{
		strings.Replace(clean, "  dependencies", "<<<<<<< HEAD\n  dependencies", 1): "wrong:6: merge conflict marker\n  fix: finish the merge",
		"__metadata:\n  version: 8\n<<<<<<< ours\n=======\n>>>>>>> theirs\n":        "wrong:3: merge conflict marker",
		"{\n  \"name\": \"x\",\n  \"lockfileVersion\": 3,\n  \"packages\": {}\n}\n": "npm's package-lock.json",
		"lockfileVersion: '9.0'\n\nimporters:\n  .: {}\n":                           "a pnpm-lock.yaml",
		p.OK(headline).Out: "a bun.lock",
		strings.Replace(clean, `"1.0.0"`, `"1.0.0`, 1): "wrong:4: a string is not closed",
		strings.Replace(clean, "    b", "  b", 1):      "misplaced dependency",
		"# caf\xe9\x00\n" + clean:                      "wrong:1: not UTF-8",
	} {
		p.Write("wrong", text)
		Equal(t, "stdout", p.Exits(1, "ylparse wrong", want, "fix:").Out, "")
	}
}

func TestEmptyLockfile(t *testing.T) {
	p := start(t)
	p.Write("package.json", "{}", "yarn.lock", "")
	p.OK("yarn2bun; cat bun.lock; bun install", "Next: bun install\n", "\"workspaces\": {\n    \"\": {},\n  },\n  \"packages\": {}\n}\n")
}

func TestOddPathsAndMembers(t *testing.T) {
	each(t, dialects, func(p *Project, yarn Yarn) {
		p.OK("mkdir -p '../my prøject/packages'; cp .npmrc '../my prøject'")
		p.Dir = strings.TrimSuffix(p.Dir, "project") + "my prøject"
		p.Write("packages/ü ber/package.json", `{"name":"spaced","version":"1.0.0","dependencies":{"dep":"1"}}`, "elsewhere/package.json", `{"name":"symlinked","version":"1.0.0","dependencies":{"dep":"1"}}`)
		p.OK("ln -s ../elsewhere packages/symlinked")
		dependOn(p, yarn, `"spaced":"1","symlinked":"1"`)
		migrate(p, Bun15)
		Equal(p.T, "dep", requires(p, "'packages/ü ber'", "dep")+requires(p, "node_modules/symlinked", "dep"), "dep@1.0.0dep@1.0.0")
		p.Write("packages/twin/package.json", `{"name":"app","version":"1.0.0"}`)
		p.Exits(1, "yarn2bun", `packages/twin/package.json: the name "app" is also that of packages/app/package.json`)
	})
}

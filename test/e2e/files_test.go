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

// waysToSave are the ways in which people's tools save any text file.
var waysToSave = map[string]func(string) string{
	"BOM":              func(text string) string { return "\ufeff" + text },
	"UTF-16LE":         asUTF16(unicode.LittleEndian, unicode.UseBOM),
	"UTF-16BE":         asUTF16(unicode.BigEndian, unicode.UseBOM),
	"UTF-16, no mark":  asUTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
	"trailing blanks":  strings.NewReplacer("\n", "  \n").Replace,
	"no final newline": strings.TrimSpace,
	"gzip":             asGzip,
	"zstd":             asZstd,
}

func asUTF16(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
	return func(text string) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		return encoded
	}
}

func asGzip(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

func asZstd(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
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
			for how, save := range waysToSave {
				p.Write(file, save(clean))
				Equal(p.T, file+" with "+how, p.OK(line, "!warning").Out, want)
			}
			p.Write(file, clean)
		}
		Equal(p.T, "with CR", p.OK(`tr '\n' '\r' < yarn.lock | ylparse | hoist | bunemit`, "!warning").Out, want)

		withoutHeader := regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(p.Read("yarn.lock"), "")
		p.Write("yarn.lock", strings.ReplaceAll(withoutHeader, "\n  version", "\n  # why\n  version"))
		Equal(p.T, "with comments and no header", p.OK(headline, "!warning").Out, want)
	})
}

// The default registry is only named here. The metadata comes from the one that the project sets.
func TestDefaultRegistrysURLsAreLeftOut(t *testing.T) {
	p := small(start(t))
	lockfile := p.Read("yarn.lock")
	plainHTTP := strings.Replace(npmjs.URL(), "https", "http", 1)
	for _, address := range []string{npmjs.URL(), plainHTTP, "https://mirror.yarnpkg.com"} {
		p.Write("yarn.lock", strings.ReplaceAll(lockfile, p.Registry.URL, address))
		p.OK(headline, `["a@1.0.0", "", {`, `"bin"`, "!http")
	}
}

func TestWrongFiles(t *testing.T) {
	p := small(start(t))
	clean := p.Read("yarn.lock")
	changed := func(from, to string) string { return strings.Replace(clean, from, to, 1) }
	files := []struct{ text, want string }{
		{changed("  dependencies", "<<<<<<< HEAD\n  dependencies"), "wrong:6: merge conflict marker\n  fix: finish the merge"},
		{"__metadata:\n  version: 8\n<<<<<<< ours\n=======\n>>>>>>> theirs\n", "wrong:3: merge conflict marker"},
		{"{\n  \"name\": \"x\",\n  \"lockfileVersion\": 3,\n  \"packages\": {}\n}\n", "npm's package-lock.json"},
		{"lockfileVersion: '9.0'\n\nimporters:\n  .: {}\n", "a pnpm-lock.yaml"},
		{p.OK(headline).Out, "a bun.lock"},
		{changed(`"1.0.0"`, `"1.0.0`), "wrong:4: a string is not closed"},
		{changed("    b", "  b"), "misplaced dependency"},
		{"# caf\xe9\x00\n" + clean, "wrong:1: not UTF-8"},
	}
	for _, file := range files {
		p.Write("wrong", file.text)
		Equal(t, "stdout", p.Exits(1, "ylparse wrong", file.want, "fix:").Out, "")
	}
}

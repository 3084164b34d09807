package textfile

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const roomy = 1 << 20

func fileWith(t *testing.T, content string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const want = "aé😀"
	const littleEndian, bigEndian = "a\x00\xe9\x00\x3d\xd8\x00\xde", "\x00a\x00\xe9\xd8\x3d\xde\x00"
	for name, content := range map[string]string{
		"UTF-8":                   want,
		"UTF-8 with a mark":       "\xef\xbb\xbf" + want,
		"UTF-16LE":                "\xff\xfe" + littleEndian,
		"UTF-16BE":                "\xfe\xff" + bigEndian,
		"UTF-16LE without a mark": littleEndian,
		"UTF-16BE without a mark": bigEndian,
		"gzip":                    gzipped(want),
		"UTF-16 in gzip":          gzipped(littleEndian),
		"zstd":                    string(zstd.EncodeTo(nil, []byte(want))),
	} {
		if got, err := ReadFile(fileWith(t, content), name, roomy); got != want || err != nil {
			t.Errorf("%s in a file: got %q, %v", name, got, err)
		}
		if got, err := ReadAll(iotest.OneByteReader(strings.NewReader(content)), roomy); got != want || err != nil {
			t.Errorf("%s in a pipe: got %q, %v", name, got, err)
		}
	}
}

func TestHalfACharacterOfUTF16(t *testing.T) {
	got, err := ReadAll(strings.NewReader("a\x00\x3d\xd8b\x00c"), roomy)
	if want := "a\uFFFDb\uFFFD"; got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestEncodeKeepsTheEncoding(t *testing.T) {
	tests := []struct{ text, like, want string }{
		{"é", "", "é"},
		{"\xe9", "\xef\xbb\xbf{", "\xef\xbb\xbf\xe9"},
		{"é", "\xff\xfe{\x00", "\xff\xfe\xe9\x00"},
		{"é", "\x00{", "\xfe\xff\x00\xe9"},
	}
	for _, test := range tests {
		if got := string(Encode(test.text, []byte(test.like))); got != test.want {
			t.Errorf("%q like %q: got %q, want %q", test.text, test.like, got, test.want)
		}
	}
}

func TestLegacyBytes(t *testing.T) {
	const text = "\uFFFD\ncaf\xe9\xe9"
	path := fileWith(t, text)
	if got, err := ReadFileLenient(path, "file", roomy); got != text || err != nil {
		t.Errorf("ReadFileLenient: got %q, %v", got, err)
	}
	if _, err := ReadFile(path, "file", roomy); err == nil || err.Error() != "file:2: not UTF-8 or UTF-16 text" {
		t.Errorf("ReadFile: got %v", err)
	}
	if got := ReplaceLegacy(text); got != "\uFFFD\ncaf\uFFFD\uFFFD" {
		t.Errorf("ReplaceLegacy: got %q", got)
	}
	if got := MaskLegacy(text); got != "\uFFFD\ncaf??" {
		t.Errorf("MaskLegacy: got %q", got)
	}
	if !HasLegacy("caf\xe9") || HasLegacy("café") {
		t.Error("HasLegacy does not tell Windows-1252 from UTF-8")
	}
}

func TestRefusals(t *testing.T) {
	large := strings.Repeat("a", roomy+1)
	for content, want := range map[string]string{
		large:                       "file: larger than the limit of 1 MiB",
		gzipped(large):              "file: larger than the limit of 1 MiB",
		gzipped("text")[:12]:        "file: unexpected EOF",
		"\x89PNG\r\n\x1a\n\x00\x00": "file:1: not UTF-8 or UTF-16 text",
	} {
		if _, err := ReadFileLenient(fileWith(t, content), "file", roomy); err == nil || err.Error() != want {
			t.Errorf("%.10q: got %v, want %s", content, err, want)
		}
	}
	if _, err := ReadFile(filepath.Join(t.TempDir(), "absent"), "file", roomy); !errors.Is(err, ErrAbsent) {
		t.Errorf("an absent file gives %v", err)
	}
	if _, err := Open(t.TempDir()); err == nil {
		t.Error("a folder opens as a file")
	}
}

func FuzzUTF16(f *testing.F) {
	f.Add("aé😀")
	f.Fuzz(func(t *testing.T, text string) {
		for _, like := range []string{"\xff\xfe", "\xfe\xff"} {
			got, err := ReadAll(bytes.NewReader(Encode(text, []byte(like))), 1<<30)
			if err != nil || got != ReplaceLegacy(text) || !utf8.ValidString(MaskLegacy(text)) {
				t.Errorf("got %q, %v", got, err)
			}
		}
	})
}

package archive

import (
	"archive/tar"
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/zip"

	"yarn2bun/internal/npm/patch"
)

func TestTarballFiles(t *testing.T) {
	var packed bytes.Buffer
	w := tar.NewWriter(&packed)
	for name, mode := range map[string]int64{"./top/lib/a": 0o644, "top/run": 0o755, "top/unwanted": 0o644} {
		_ = w.WriteHeader(&tar.Header{Name: name, Mode: mode, Size: 3})
		_, _ = w.Write([]byte("\xff\xfex")) // bytes stay as they are, even those of a byte-order mark
	}
	_ = w.WriteHeader(&tar.Header{Name: "top/link", Typeflag: tar.TypeSymlink, Linkname: "run"})
	_ = w.Close()

	files, hashes, err := TarballFiles(bytes.NewReader(packed.Bytes()), []string{"lib/a", "run", "link", "absent"})
	want := patch.Files{"lib/a": {Content: "\xff\xfex"}, "run": {Content: "\xff\xfex", IsExecutable: true}}
	if err != nil || !maps.Equal(files, want) || !strings.HasPrefix(hashes, "sha512-") {
		t.Errorf("got %#v, %q, %v", files, hashes, err)
	}
	if _, _, err := TarballFiles(bytes.NewReader(packed.Bytes()[:513]), nil); err == nil {
		t.Error("a truncated tarball is accepted")
	}
}

func TestZipFiles(t *testing.T) {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	entry, _ := w.Create("node_modules/@s/a/lib/a")
	_, _ = entry.Write([]byte("text"))
	_ = w.Close()
	file := filepath.Join(t.TempDir(), "a.zip")
	if err := os.WriteFile(file, packed.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	if files, err := ZipFiles(file, "@s/a", []string{"lib/a"}); err != nil || files["lib/a"].Content != "text" {
		t.Errorf("got %#v, %v", files, err)
	}
	if _, err := ZipFiles(file, "@s/b", nil); err == nil {
		t.Error("the zip of another package is accepted")
	}
}

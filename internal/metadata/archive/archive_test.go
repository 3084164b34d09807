package archive

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha1"
	"crypto/sha512"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/klauspost/compress/zip"

	"yarn2bun/internal/npm/integrity"
)

// plainTar returns an archive with the files, given as names and contents, in their order.
func plainTar(files ...string) []byte {
	var packed bytes.Buffer
	w := tar.NewWriter(&packed)
	for file := range slices.Chunk(files, 2) {
		_ = w.WriteHeader(&tar.Header{Name: file[0], Mode: 0o644, Size: int64(len(file[1]))}) // a buffer cannot fail
		_, _ = w.Write([]byte(file[1]))
	}
	_ = w.Close()
	return packed.Bytes()
}

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

const own, nested = `{"name":"own"}`, `{"name":"nested"}`

func TestReadTarballFindsTheTopManifest(t *testing.T) {
	for name, test := range map[string]struct {
		archive []byte
		top     string
	}{
		"as npm packs it":      {gzipped(plainTar("package/package.json", own, "package/index.js", "")), "package"},
		"as GitHub packs it":   {gzipped(plainTar("o-r-0123456/package.json", own)), "o-r-0123456"},
		"not compressed":       {plainTar("package/package.json", own), "package"},
		"after a nested one":   {gzipped(plainTar("package/lib/package.json", nested, "package/package.json", own)), "package"},
		"with a dot before it": {gzipped(plainTar("./package/lib/package.json", nested, "./package/package.json", own)), "."},
	} {
		m, err := ReadTarball(bytes.NewReader(test.archive))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		// The hashes are those of the whole file, though the manifest comes before its end.
		strong, weak := sha512.Sum512(test.archive), sha1.Sum(test.archive)
		hashes := integrity.Format("sha512", strong[:]) + " " + integrity.Format("sha1", weak[:])
		if m.Name != "own" || m.Tag != test.top || m.Hashes != hashes {
			t.Errorf("%s: got the name %q, the top folder %q and the hashes %q", name, m.Name, m.Tag, m.Hashes)
		}
	}
}

func TestReadTarballIgnoresItsOwnDist(t *testing.T) {
	const manifest = `{"name":"own","dist":{"tarball":"https://example.com/other.tgz"}}`
	if m, err := ReadTarball(bytes.NewReader(plainTar("package/package.json", manifest))); err != nil || m.Tarball != "" {
		t.Errorf("got %+v, %v", m, err)
	}
}

func TestReadTarballSaysWhatIsWrong(t *testing.T) {
	whole := gzipped(plainTar("package/package.json", own))
	for _, test := range []struct {
		archive []byte
		want    string
	}{
		{gzipped(plainTar("package/index.js", "")), "an archive without a package.json"},
		{gzipped(plainTar("package/package.json", "{")), "an archive with an invalid package.json"},
		{whole[:len(whole)/3], "damaged, or not a tarball"},
		{[]byte("<html>Please log in</html>"), "damaged, or not a tarball"},
	} {
		if _, err := ReadTarball(bytes.NewReader(test.archive)); err == nil || err.Error() != test.want {
			t.Errorf("got %v, want %q", err, test.want)
		}
	}
}

func TestReadTarballFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.tgz")
	if _, err := ReadTarballFile(path); err == nil {
		t.Error("a missing file is no error")
	}
	if err := os.WriteFile(path, gzipped(plainTar("package/package.json", own)), 0o600); err != nil {
		t.Fatal(err)
	}
	if m, err := ReadTarballFile(path); err != nil || m.Name != "own" {
		t.Errorf("got %+v, %v", m, err)
	}
}

func TestReadZipTakesOnlyTheNamedPackage(t *testing.T) {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	files := []string{"node_modules/@s/a/node_modules/b/package.json", nested, "node_modules/@s/a/package.json", own}
	for file := range slices.Chunk(files, 2) {
		content, _ := w.Create(file[0]) // a buffer cannot fail
		_, _ = content.Write([]byte(file[1]))
	}
	_ = w.Close()
	path := filepath.Join(t.TempDir(), "a.zip")
	if err := os.WriteFile(path, packed.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	if m, err := ReadZip(path, "@s/a"); err != nil || m.Name != "own" {
		t.Errorf("got %+v, %v", m, err)
	}
	if _, err := ReadZip(path, "b"); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("for a bundled package, got %v", err)
	}
}

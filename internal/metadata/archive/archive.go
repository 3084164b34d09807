// Package archive reads the manifest out of a tarball or one of Berry's zips. It unpacks nothing to disk.
package archive

import (
	"archive/tar"
	"crypto/sha1"
	"crypto/sha512"
	"errors"
	"io"
	"os"
	"path"
	"strings"

	"github.com/klauspost/compress/zip"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/manifest"
)

// ReadTarball returns the manifest in an archive's top folder, with the archive's hashes and that folder's name.
// Its errors complete the sentence "the archive is".
func ReadTarball(r io.Reader) (*manifest.Package, error) {
	strong, weak := sha512.New(), sha1.New()
	packed := io.TeeReader(limit.Reader(r, limit.PackedArchive), io.MultiWriter(strong, weak))
	unpacked, err := textfile.Unpack(packed)
	if err != nil {
		return nil, damaged(err)
	}
	for files := tar.NewReader(limit.Reader(unpacked, limit.Archive)); ; {
		header, err := files.Next()
		if errors.Is(err, io.EOF) {
			return nil, errors.New("an archive without a package.json")
		} else if err != nil {
			return nil, damaged(err)
		}
		top, rest, _ := strings.Cut(header.Name, "/")
		if path.Clean(rest) != "package.json" && (top != "." || strings.Count(rest, "/") != 1 || path.Base(rest) != "package.json") {
			continue
		}
		m, err := parse(files)
		if err != nil {
			return nil, err
		}
		if _, err := io.Copy(io.Discard, packed); err != nil {
			return nil, damaged(err)
		}
		m.Tag, m.Hashes = top, integrity.Format("sha512", strong.Sum(nil))+" "+integrity.Format("sha1", weak.Sum(nil))
		return m, nil
	}
}

// ReadTarballFile is ReadTarball for a file.
func ReadTarballFile(name string) (*manifest.Package, error) {
	file, err := textfile.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadTarball(file)
}

// ReadZip returns the manifest of the package that one of Berry's zips has under the name.
func ReadZip(file, name string) (*manifest.Package, error) {
	zipped, err := zip.OpenReader(file)
	if err != nil {
		return nil, err
	}
	defer zipped.Close()
	for _, f := range zipped.File {
		if f.Name == "node_modules/"+name+"/package.json" {
			content, err := f.Open()
			if err != nil {
				return nil, err
			}
			defer content.Close()
			return parse(content)
		}
	}
	return nil, os.ErrNotExist
}

func parse(r io.Reader) (*manifest.Package, error) {
	text, err := textfile.ReadAll(r, limit.Manifest)
	if err != nil {
		return nil, damaged(err)
	}
	m, err := manifest.ParseUnpublished(text)
	if err != nil {
		return nil, errors.New("an archive with an invalid package.json")
	}
	return m, nil
}

func damaged(err error) error {
	if _, ok := errors.AsType[*limit.TooLargeError](err); ok {
		return err
	}
	return errors.New("damaged, or not a tarball")
}

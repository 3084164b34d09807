package archive

import (
	"archive/tar"
	"crypto/sha1"
	"crypto/sha512"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/integrity"
	"yarn2bun/internal/npm/patch"
)

// TarballFiles returns the wanted files of the package in a tarball, and the tarball's hashes.
// Its errors complete the sentence "the archive is".
func TarballFiles(r io.Reader, wanted []string) (found patch.Files, hashes string, err error) {
	strong, weak := sha512.New(), sha1.New()
	packed := io.TeeReader(limit.Reader(r, limit.PackedArchive), io.MultiWriter(strong, weak))
	unpacked, err := textfile.Unpack(packed)
	if err != nil {
		return nil, "", damaged(err)
	}
	found = patch.Files{}
	for files := tar.NewReader(limit.Reader(unpacked, limit.Archive)); ; {
		header, err := files.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, "", damaged(err)
		}
		_, name, inTopFolder := strings.Cut(path.Clean(header.Name), "/")
		if inTopFolder && header.Typeflag == tar.TypeReg && slices.Contains(wanted, name) {
			if found[name], err = readFile(files, header.Mode); err != nil {
				return nil, "", err
			}
		}
	}
	if _, err := io.Copy(io.Discard, packed); err != nil {
		return nil, "", damaged(err)
	}
	return found, integrity.Format("sha512", strong.Sum(nil)) + " " + integrity.Format("sha1", weak.Sum(nil)), nil
}

// ZipFiles returns the wanted files of the package that one of Berry's zips has under the name.
func ZipFiles(file, name string, wanted []string) (patch.Files, error) {
	zipped, err := zip.OpenReader(file)
	if err != nil {
		return nil, err
	}
	defer zipped.Close()
	found, hasPackage := patch.Files{}, false
	for _, f := range zipped.File {
		inner, isInPackage := strings.CutPrefix(f.Name, "node_modules/"+name+"/")
		hasPackage = hasPackage || isInPackage
		if isInPackage && f.Mode().IsRegular() && slices.Contains(wanted, inner) {
			if found[inner], err = readZipped(f); err != nil {
				return nil, err
			}
		}
	}
	if !hasPackage {
		return nil, errors.New("the zip of another package")
	}
	return found, nil
}

func readZipped(f *zip.File) (patch.File, error) {
	content, err := f.Open()
	if err != nil {
		return patch.File{}, err
	}
	defer content.Close()
	return readFile(content, int64(f.Mode()))
}

// largestFile bounds a file that a patch changes. Compilers ship as one file of about 10 MiB.
const largestFile = 256 << 20

func readFile(r io.Reader, mode int64) (patch.File, error) {
	var content strings.Builder
	if _, err := io.Copy(&content, limit.Reader(r, largestFile)); err != nil {
		return patch.File{}, damaged(err)
	}
	return patch.File{Content: content.String(), IsExecutable: mode&0o100 != 0}, nil
}

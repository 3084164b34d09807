package e2e

import (
	"archive/tar"
	"bytes"
	"net/http"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"yarn2bun/internal/testbed"
)

// These tests generate endless input, and give the command less memory than the limit that must stop it.

const beginRecord = `{"type":"begin","format":1,"dialect":"v1"}`

// withLittleMemory runs a command with 480 MiB for data. The race detector would not fit in that.
func withLittleMemory(command string) string {
	if testbed.IsRace() {
		return command
	}
	return "(ulimit -d 491520; GOGC=100 " + command + ")"
}

func TestEndlessStreamOfLargeRecords(t *testing.T) {
	p := start(t)
	p.Write("record", `{"type":"note","text":"`+strings.Repeat("a", 100_000)+`"}`)
	endless := "(echo '" + beginRecord + `'; yes "$(cat record)" || true) | `
	result := p.Exits(1, endless+withLittleMemory("bunemit"), "larger than the limit of 512 MiB")
	testbed.Equal(t, "the output", result.Out, "")
}

func TestEndlessStreamOfSmallRecords(t *testing.T) {
	endless := "(echo '" + beginRecord + `'; yes '{"type":"x"}' || true) | `
	start(t).Exits(1, endless+withLittleMemory("bunemit"), "stdin:4000001: the stream has more than the limit of 4000000 records")
}

// hugeFileHeader is the start of a tarball whose first file has 7 GiB.
func hugeFileHeader(t *testing.T) []byte {
	var header bytes.Buffer
	if err := tar.NewWriter(&header).WriteHeader(&tar.Header{Name: "package/data", Size: 7 << 30}); err != nil {
		t.Fatal(err)
	}
	return header.Bytes()
}

// refusesEndlessArchive has the project depend on a download of head and then chunk for ever.
func refusesEndlessArchive(p *testbed.Project, head, chunk []byte, want string) {
	p.Write("package.json", `{"dependencies":{"t":"$REGISTRY/t.tgz"}}`,
		"yarn.lock", "\"t@$REGISTRY/t.tgz\":\n  version \"1.0.0\"\n  resolved \"$REGISTRY/t.tgz\"\n")
	p.Registry.Intercept(func(w http.ResponseWriter, _ *http.Request) bool {
		for next := head; ; next = chunk {
			if _, err := w.Write(next); err != nil {
				return true
			}
		}
	})
	p.Exits(1, withLittleMemory("yarn2bun --timeout 1m"), want)
	testbed.Equal(p.T, "bun.lock", p.Read("bun.lock"), "")
	if requests := len(p.Registry.Requests()); requests != 1 {
		p.T.Errorf("the archive was requested %d times", requests)
	}
}

func TestEndlessArchive(t *testing.T) {
	refusesEndlessArchive(start(t), hugeFileHeader(t), make([]byte, 1<<20), "larger than the limit of 1024 MiB")
}

func TestArchiveThatUnpacksWithoutEnd(t *testing.T) {
	p := start(t)
	encoder, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	head, chunk := encoder.EncodeAll(hugeFileHeader(t), nil), encoder.EncodeAll(make([]byte, 1<<20), nil)
	refusesEndlessArchive(p, head, chunk, "larger than the limit of 4096 MiB")
}

package limit

import (
	"errors"
	"io"
	"strings"
	"testing"
)

func TestReader(t *testing.T) {
	const size = 1 << 20
	full := strings.Repeat("a", size)
	if got, err := io.ReadAll(Reader(strings.NewReader(full), size)); err != nil || len(got) != size {
		t.Errorf("at the limit: got %d bytes, %v", len(got), err)
	}
	_, err := io.ReadAll(Reader(strings.NewReader(full+"a"), size))
	if tooLarge, ok := errors.AsType[*TooLargeError](err); !ok || tooLarge.Error() != "larger than the limit of 1 MiB" {
		t.Errorf("past the limit: got %v", err)
	}
}

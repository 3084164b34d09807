package integrity

import (
	"bytes"
	"strings"
	"testing"
)

var (
	sha1        = Format("sha1", make([]byte, 20))
	sha512      = Format("sha512", make([]byte, 64))
	otherSHA512 = Format("sha512", bytes.Repeat([]byte{1}, 64))
)

func TestValid(t *testing.T) {
	for hash, want := range map[string]bool{
		sha1:                               true,
		sha512:                             true,
		"":                                 false,
		sha1 + " " + sha512:                false,
		Format("sha512", make([]byte, 20)): false,
		Format("sha512", make([]byte, 99)): false,
		Format("md5", make([]byte, 16)):    false,
		"10c0/" + strings.Repeat("ab", 64): false,
	} {
		if got := Valid(hash); got != want {
			t.Errorf("Valid(%q) = %v", hash, got)
		}
	}
}

func TestStrongest(t *testing.T) {
	for list, want := range map[string]string{
		sha1 + " " + sha512:        sha512,
		sha512 + " " + otherSHA512: sha512,
		"sha512-broken " + sha1:    sha1,
		"sha512-broken":            "",
	} {
		if got := Strongest(list); got != want {
			t.Errorf("Strongest(%q) = %q, want %q", list, got, want)
		}
	}
}

func TestFromHex(t *testing.T) {
	for hex, want := range map[string]string{strings.Repeat("0", 40): sha1, "00": "", strings.Repeat("z", 40): ""} {
		if got := FromHex(hex); got != want {
			t.Errorf("FromHex(%q) = %q, want %q", hex, got, want)
		}
	}
}

func TestContradicts(t *testing.T) {
	for list, want := range map[string]bool{
		otherSHA512:                true,
		sha1 + " " + otherSHA512:   true,
		otherSHA512 + " " + sha512: false,
		sha1:                       false,
		"":                         false,
	} {
		if got := Contradicts(sha512, list); got != want {
			t.Errorf("Contradicts with %q = %v", list, got)
		}
	}
}

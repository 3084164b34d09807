package secret

import "testing"

func TestANameIsNoCredential(t *testing.T) {
	for address, want := range map[string]bool{
		"git+https://jane@example.com/team/a.git":                      false,
		"git+https://jane-doe99@example.com/team/a.git":                false,
		"git+https://k8s2go@example.com/k8s2go/project/_git/a":         false,
		"git+ssh://git@example.com/team/a.git":                         false,
		"git+https://jane:word@example.com/team/a.git":                 true,
		"git+https://ghp_abcdefgh@example.com/team/a.git":              true,
		"git+https://0a1b2c3d4e5f@example.com/team/a.git":              true,
		"git+https://qwertzuiopasdfghjklyxcvbn@example.com/team/a.git": true,
	} {
		if got := HasCredential(`"` + address + `"`); got != want {
			t.Errorf("%s has a credential: %v, want %v", address, got, want)
		}
	}
}

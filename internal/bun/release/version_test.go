package release

import "testing"

func TestPin(t *testing.T) {
	for version, want := range map[string]string{"": "", "1.3": "", "1.3.x": "", "v1.3.9": "1.3.9", "1.4": "1.4.0"} {
		if got := Pin(version); got != want {
			t.Errorf("%q gives %q, want %q", version, got, want)
		}
	}
}

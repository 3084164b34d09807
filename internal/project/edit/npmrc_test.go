package edit

import "testing"

func TestSetNpmrc(t *testing.T) {
	for before, want := range map[string]string{
		"":                              "registry=new\n",
		"; note\r\na=b":                 "; note\r\na=b\r\nregistry=new\r\n",
		"registry=1\nregistry = 2\nb\n": "registry=1\nregistry=new\nb\n",
		"a=b\n[s]\nregistry=1\n":        "a=b\nregistry=new\n[s]\nregistry=1\n",
		"registry=1\ra=b\r":             "registry=1\ra=b\r\nregistry=new\n",
	} {
		if got, err := setNpmrc(before, []string{"registry"}, `"new"`); err != nil || got != want {
			t.Errorf("%q becomes %q, %v; want %q", before, got, err, want)
		}
	}
	if _, err := setNpmrc("", []string{"registry"}, `"a\nignore-scripts=false"`); err == nil {
		t.Error("a value may add a line")
	}
}

package secret

import (
	"slices"
	"strings"
	"testing"
)

func TestHide(t *testing.T) {
	for text, want := range map[string]string{
		"https://me:word@example.com/a":               "https://***@example.com/a",
		"a@https%3A%2F%2Fme%3Aword%40example.com%2Fa": "a@https%3A%2F%2F***%40example.com%2Fa",
		"http://me:pa/ss#w0rd@127.0.0.1:9/":           "http://***@127.0.0.1:9/",
		"https://me:12/34@example.com/@s/a":           "https://***@example.com/@s/a",
		"https://me:p@ss/word@example.com/a":          "https://***@example.com/a",
		"https://me:word/@example.com/a":              "https://***@example.com/a",
		"https://me:a#b@npm:4873/ and more":           "https://***@npm:4873/ and more",
		"http://npm:4873/@s/a":                        "",
		"http://npm:4873/a@1.0.0-rc.x":                "",
		"http://example.com:80/a@b.org":               "",
		"http://npm:${PORT}/@s/a":                     "",
		"git+ssh://git@example.com:team/a.git":        "",
		"git+https://git@example.com/team/a.git":      "",
		"https://git:word@example.com/a":              "https://***@example.com/a",
	} {
		if want == "" {
			want = text
		}
		if got := Hide(text); got != want {
			t.Errorf("%s becomes %s, want %s", text, got, want)
		}
	}
}

func TestVaultUndoesHide(t *testing.T) {
	const text = `"https://me:pa/ss@example.com/a.git#1"`
	vault := Vault{}
	vault.Collect(text)
	if got, ok := vault.Reveal(Hide(text)); !ok || got != text {
		t.Errorf("got %s, %v", got, ok)
	}
}

func TestTokensInAPath(t *testing.T) {
	for address, want := range map[string][]string{
		"https://example.com/1aB2cD-3eF4gH5iJ6kL/acme":                        {"1aB2cD-3eF4gH5iJ6kL"},
		"https://example.com/artifactory/api/npm/npm-virtual":                 nil,
		"https://example.com/0f8fad5b-d9cb-469f-a165-70867728950e/_packaging": nil,
	} {
		if got := Tokens(address); !slices.Equal(got, want) {
			t.Errorf("%s has %q, want %q", address, got, want)
		}
	}
}

func FuzzHide(f *testing.F) {
	f.Add("https://me:p@ss/w#rd@example.com:1/@s/a https%3A%2F%2Fa%40b")
	f.Fuzz(func(t *testing.T, text string) {
		Vault{}.Collect(text)
		const login = " https://me:pa/ss@example.com/"
		if hidden := Hide(text + login); !strings.HasSuffix(hidden, " https://***@example.com/") {
			t.Errorf("after %q the login stays: %q", text, hidden)
		}
	})
}

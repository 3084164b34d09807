package npmjs

import (
	"strings"
	"testing"
)

func TestIsAndHosts(t *testing.T) {
	if !strings.HasPrefix(URL(), "https://") || strings.HasSuffix(URL(), "/") {
		t.Fatalf("the library gives the address %q", URL())
	}
	tests := []struct {
		address   string
		is, hosts bool
	}{
		{URL(), true, true},
		{strings.Replace(URL(), "https", "http", 1) + "/", true, true},
		{URL() + "/a/-/a-1.0.0.tgz", false, true},
		{URL() + ".example.com", false, false},
		{"https://example.yarnpkg.com", true, true},
		{"https://example.com/x.yarnpkg.com", false, false},
		{"https://example.com#.yarnpkg.com", false, false},
		{"", false, false},
	}
	for _, test := range tests {
		if is, hosts := Is(test.address), Hosts(test.address); is != test.is || hosts != test.hosts {
			t.Errorf("%q: Is gives %v and Hosts %v", test.address, is, hosts)
		}
	}
}

package makefile

import (
	"fmt"
	"slices"
	"testing"
)

func describe(f *File) (rules []string) {
	for _, rule := range f.Rules {
		text := fmt.Sprint(rule.Targets, rule.Needs, rule.Folder)
		for _, command := range rule.Recipe {
			text += "|" + command.Value
		}
		rules = append(rules, text)
	}
	return rules
}

func TestMake(t *testing.T) {
	f := Make("TOOL ?= a\nDIR = web\ninclude $(DIR)/x.mk\nall: $(DIR) | b # c\n\t@$(TOOL) $$HOME\nb: ; -$(MAKE) c\ndefine D\n\te\nendef\n")
	if got, want := describe(f), []string{"[all] [web b]|a $HOME", "[b] []|make c"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if !slices.Equal(f.Includes, []string{"web/x.mk"}) {
		t.Errorf("it includes %q", f.Includes)
	}
}

func TestJust(t *testing.T) {
	f := Just("tool := \"a\"\n\n[working-directory: 'web']\nbuild x=\"1:2\": setup\n    @{{ tool }} b\n\n" +
		"setup:\n    #!/usr/bin/env python\n    c\n")
	if got, want := describe(f), []string{"[build] [setup]web|a b", "[setup] []"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

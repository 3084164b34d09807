package bunlock

import (
	"cmp"
	"slices"

	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// compareSelectors orders name@range by name, then range.
func compareSelectors(a, b string) int {
	aName, aRange, _ := specifier.Split(a)
	bName, bRange, _ := specifier.Split(b)
	return cmp.Or(cmp.Compare(aName, bName), cmp.Compare(aRange, bRange))
}

// overrides prints the rules. A package's own rule joins those for its children as ".".
func (p *printer) overrides() {
	keyOf := func(r model.Rule) string { return cmp.Or(r.Parent, r.Selector) }
	rules := slices.SortedFunc(slices.Values(p.Layout.Overrides), func(a, b model.Rule) int {
		if p.target.IsOld() {
			return cmp.Compare(a.Selector, b.Selector)
		}
		return cmp.Or(compareSelectors(keyOf(a), keyOf(b)), cmp.Compare(a.Parent, b.Parent), compareSelectors(a.Selector, b.Selector))
	})
	if len(rules) == 0 {
		return
	}
	p.block("overrides", "{}", func() {
		for len(rules) > 0 {
			first := rules[0]
			var group model.Pairs
			for ; len(rules) > 0 && keyOf(rules[0]) == keyOf(first); rules = rules[1:] {
				if group = append(group, model.Pair{Name: rules[0].Selector, Value: rules[0].Value}); rules[0].Parent == "" {
					group[len(group)-1].Name = "."
				}
			}
			if len(group) == 1 && !p.target.IsScoped(first) {
				p.field(first.Selector, first.Value)
			} else {
				p.pairs(keyOf(first), group)
			}
		}
	})
}

func (p *printer) catalogs() {
	named := slices.SortedFunc(slices.Values(p.Layout.Catalogs), func(a, b model.Catalog) int { return cmp.Compare(a.Name, b.Name) })
	for ; len(named) > 0 && named[0].Name == ""; named = named[1:] {
		p.pairs("catalog", sorted(named[0].Ranges))
	}
	if len(named) == 0 {
		return
	}
	p.block("catalogs", "{}", func() {
		for _, c := range named {
			if p.pairs(c.Name, sorted(c.Ranges)); len(c.Ranges) == 0 {
				p.line(c.Name, "{\n    }")
			}
		}
	})
}

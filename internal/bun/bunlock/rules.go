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

// overrideKey returns the key under which a rule stands: its parent, or else its selector.
func overrideKey(rule model.Rule) string { return cmp.Or(rule.Parent, rule.Selector) }

func (p *printer) compareRules(a, b model.Rule) int {
	if p.target.IsOld() {
		return cmp.Compare(a.Selector, b.Selector)
	}
	return cmp.Or(
		compareSelectors(overrideKey(a), overrideKey(b)),
		cmp.Compare(a.Parent, b.Parent),
		compareSelectors(a.Selector, b.Selector),
	)
}

func (p *printer) overrides() {
	rules := slices.SortedFunc(slices.Values(p.graph.Layout.Overrides), p.compareRules)
	if len(rules) == 0 {
		return
	}
	p.block("overrides", "{}", func() {
		for len(rules) > 0 {
			count := 1
			for count < len(rules) && overrideKey(rules[count]) == overrideKey(rules[0]) {
				count++
			}
			p.rulesOfOneKey(rules[:count])
			rules = rules[count:]
		}
	})
}

// rulesOfOneKey prints a plain rule as a string. Otherwise a package's own rule joins those for its children as ".".
func (p *printer) rulesOfOneKey(rules []model.Rule) {
	if first := rules[0]; len(rules) == 1 && !p.target.IsScoped(first) {
		p.field(first.Selector, first.Value)
		return
	}
	var children model.Pairs
	for _, rule := range rules {
		child := model.Pair{Name: rule.Selector, Value: rule.Value}
		if rule.Parent == "" {
			child.Name = "."
		}
		children = append(children, child)
	}
	p.pairs(overrideKey(rules[0]), children)
}

func (p *printer) catalogs() {
	inOrder := func(ranges model.Pairs) model.Pairs { return slices.SortedFunc(slices.Values(ranges), byName) }
	named := slices.Clone(p.graph.Layout.Catalogs)
	slices.SortFunc(named, func(a, b model.Catalog) int { return cmp.Compare(a.Name, b.Name) })
	for ; len(named) > 0 && named[0].Name == ""; named = named[1:] {
		p.pairs("catalog", inOrder(named[0].Ranges))
	}
	if len(named) == 0 {
		return
	}
	p.block("catalogs", "{}", func() {
		for _, c := range named {
			if len(c.Ranges) == 0 {
				p.line(c.Name, "{\n    }") // as Bun prints it
			}
			p.pairs(c.Name, inOrder(c.Ranges))
		}
	})
}

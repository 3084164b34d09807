package patch

import (
	"fmt"
	"strings"
)

// Within makes the paths of a patch relative to a folder that they are all in, such as node_modules/NAME.
func (p *Patch) Within(folder string) error {
	p.IsPlain = false
	for i := range p.Changes {
		c := &p.Changes[i]
		for _, name := range []*string{&c.Path, &c.From} {
			inner, isInside := strings.CutPrefix(*name, folder+"/")
			if *name != "" && !isInside {
				return fmt.Errorf("it changes %s, which is not in %s", *name, folder)
			}
			*name = inner
		}
	}
	return nil
}

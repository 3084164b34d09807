package check

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// checkManifests finds the keys of a package.json that Bun reads otherwise than Yarn.
func (f *frozenInstall) checkManifests() {
	for _, w := range f.Workspaces {
		for _, comment := range w.Comments {
			if isDependencyGroup(comment.Field) {
				f.refusef(Manifest, Difference{Package: w.ID, Name: comment.Key},
					"%s:%d has a comment in %q, which Bun takes for a package", w.File, comment.Line, comment.Field)
			}
		}
		for _, peer := range w.PeerDependencies {
			if f.namesNoMember(peer) {
				f.refusef(Manifest, Difference{Package: w.ID, Name: peer.Name, Range: peer.Value},
					"%s has the peer %s@%s, and no workspace has that name", w.File, peer.Name, peer.Value)
			}
		}
		for _, repeat := range w.Repeats {
			if isDependencyGroup(repeat.Path[0]) && f.hasDifferentValues(w, repeat.Path) {
				key := strings.Join(repeat.Path, ".")
				f.refusef(Manifest, Difference{Package: w.ID, Name: key},
					"%s:%d repeats %s, and Bun does not take only the last", w.File, repeat.Line, key)
			}
		}
	}
}

// namesNoMember reports whether a dependency asks for a workspace by a name that none has. Yarn minds that in no peer.
func (f *frozenInstall) namesNoMember(dep model.Pair) bool {
	selector, isWorkspace := strings.CutPrefix(dep.Value, "workspace:")
	isByName := selector == "^" || selector == "~" || semver.ParseRange(selector) != nil
	return isWorkspace && isByName && f.members[dep.Name] == nil && dep.Name != f.Workspaces[0].Name
}

func isDependencyGroup(field string) bool {
	return slices.Contains([]string{"dependencies", "devDependencies", optionalField, "peerDependencies"}, field)
}

// hasDifferentValues reports whether the occurrences of a repeated key differ. If the file cannot be read, they may.
func (f *frozenInstall) hasDifferentValues(w *model.Workspace, path []string) bool {
	text, err := textfile.ReadFileLenient(filepath.Join(f.Dir, w.File), w.File, limit.Manifest)
	if err != nil {
		return true
	}
	tree, err := relaxed.Parse(textfile.ReplaceLegacy(text))
	if err != nil {
		return true
	}
	tree.Minimize()
	return len(slices.Compact(valuesAt(tree, path))) > 1
}

// valuesAt returns the text of each value at a path, in the order of the file.
func valuesAt(value hujson.Value, path []string) (texts []string) {
	if len(path) == 0 {
		return []string{value.String()}
	}
	if object, isObject := value.Value.(*hujson.Object); isObject {
		for _, member := range object.Members {
			if member.Name.Value.(hujson.Literal).String() == path[0] {
				texts = append(texts, valuesAt(member.Value, path[1:])...)
			}
		}
	}
	return texts
}

package migrate

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// An heir is a project that stays on Yarn. Yarn looks for its settings in every folder above.
type heir struct {
	root string
	isV1 bool
}

// findHeirs returns all the projects that stay on Yarn, wherever they are.
func (m *Migration) findHeirs() (heirs []heir) {
	roots := m.move.Repository.InnerProjects()
	for _, p := range m.move.Repository.Projects {
		if !p.IsData {
			roots = append(roots, p.Root)
		}
	}
	moved := m.roots()
	for _, root := range roots {
		if slices.Contains(moved, root) || strings.HasPrefix(m.managerIn(root), "bun@") { // only its clean-up is still to come
			continue
		}
		lockfile, _ := m.plan.Text(path.Join(root, "yarn.lock")) // an empty one marks a project of Berry
		heirs = append(heirs, heir{root, strings.TrimSpace(lockfile) != "" && !strings.Contains(lockfile, "__metadata:")})
	}
	return heirs
}

// sharedFolders returns the folders above the moved projects whose files of Yarn no project needs any more: those
// that --all covers, and the root of a project that was moved earlier, which has kept them for its heirs.
func (m *Migration) sharedFolders(heirs []heir) (folders []string) {
	r := m.move.Repository
	isSeen := map[string]bool{}
	for _, folder := range m.roots() {
		for folder != "." && !isSeen[path.Dir(folder)] {
			folder = path.Dir(folder)
			isSeen[folder] = true
			isOurs := m.All && repo.IsWithin(folder, m.plan.Base) || r.Exists(path.Join(folder, "bun.lock"))
			isNeeded := slices.ContainsFunc(heirs, func(h heir) bool { return repo.IsWithin(h.root, folder) })
			if isOurs && !isNeeded && !r.Exists(path.Join(folder, "yarn.lock")) {
				folders = append(folders, folder)
			}
		}
	}
	return folders
}

// unreadSettingsIn returns the files of a shared folder that no moved project has read, so that nothing was carried over.
func (m *Migration) unreadSettingsIn(folder string) (files []string) {
	for _, name := range []string{".yarnrc", ".yarnrc.yml"} {
		reads := func(p *Project) bool {
			return repo.IsWithin(p.root, folder) && (p.Dialect == model.Berry) == (name == ".yarnrc.yml")
		}
		if file := path.Join(folder, name); !slices.ContainsFunc(m.projects, reads) && m.move.Repository.Exists(file) {
			files = append(files, file)
		}
	}
	return files
}

// inheritedFiles returns the files of the moved projects that an heir needs, with the first such heir.
func (m *Migration) inheritedFiles(heirs []heir) (kept []summary.Kept) {
	for _, p := range m.projects {
		for _, name := range []string{".yarnrc", ".yarnrc.yml"} {
			settings, err := m.plan.Text(path.Join(p.root, name))
			i := slices.IndexFunc(heirs, func(h heir) bool {
				// Yarn 1 also starts Berry, from the path in its own file.
				isRead := h.isV1 == (name == ".yarnrc") || !h.isV1 && strings.Contains(settings, "yarn-path")
				return isRead && repo.IsWithin(h.root, p.root)
			})
			if err != nil || i < 0 {
				continue
			}
			kept = append(kept, summary.Kept{File: path.Join(p.root, name), For: heirs[i].root})
			for _, folder := range []string{".yarn/releases", ".yarn/plugins"} {
				isKept := slices.ContainsFunc(kept, func(k summary.Kept) bool { return k.File == path.Join(p.root, folder) })
				if strings.Contains(settings, folder) && !isKept && m.move.Repository.Exists(path.Join(p.root, folder)) {
					kept = append(kept, summary.Kept{File: path.Join(p.root, folder), For: heirs[i].root})
				}
			}
		}
	}
	return kept
}

// managerIn returns the packageManager of a folder's package.json afterwards, or "".
func (m *Migration) managerIn(folder string) string {
	text, _ := m.plan.Text(path.Join(folder, "package.json"))
	return doc.ParseJSON(text).Get("packageManager").Text()
}

// letHeirsStart sees to the heirs that inherit a packageManager which now names Bun. Yarn 1 needs none, so the field
// makes way for engines.bun, which setup-bun reads too. Otherwise the heir is listed, since its files are not ours.
func (m *Migration) letHeirsStart(heirs []heir) error {
	for _, h := range heirs {
		folder := h.root
		for m.managerIn(folder) == "" && folder != "." {
			folder = path.Dir(folder)
		}
		version, namesBun := strings.CutPrefix(m.managerIn(folder), "bun@")
		i := slices.IndexFunc(m.projects, func(p *Project) bool { return p.root == folder })
		if !namesBun || i < 0 {
			continue
		}
		manifest, _ := m.move.Repository.Read(path.Join(folder, "package.json")) // the conversion has read it
		former := doc.ParseJSON(manifest).Get("packageManager").Text()
		hasTurbo := m.move.Repository.Has(path.Join(folder, "turbo.json")) || m.move.Repository.Has(path.Join(folder, "turbo.jsonc"))
		switch {
		case h.isV1 && !hasTurbo: // Turborepo must have the field
			if err := m.dropManager(m.projects[i], version, h); err != nil {
				return err
			}
			continue
		case h.isV1 && !strings.HasPrefix(former, "yarn@1."):
			former = "yarn@1.22.22"
		case !h.isV1 && m.namesItsYarn(h):
			continue
		case !strings.HasPrefix(former, "yarn@"):
			former = ""
		}
		item := finding.InheritedManager.With(cmp.Or(former, "yarn@VERSION"))
		m.move.todos = append(m.move.todos, item.At(model.Source{File: path.Join(h.root, "package.json")}))
	}
	return nil
}

// namesItsYarn reports whether a project of Berry has a yarnPath, which Yarn 1 follows whatever packageManager says.
func (m *Migration) namesItsYarn(h heir) bool {
	for folder := h.root; ; folder = path.Dir(folder) {
		text, _ := m.plan.Text(path.Join(folder, ".yarnrc.yml"))
		if doc.Format(doc.YAML).Parse(text).Get("yarnPath") != nil {
			return true
		}
		if folder == "." {
			return false
		}
	}
}

func (m *Migration) dropManager(p *Project, version string, h heir) error {
	reason := "Yarn 1 would not start in " + repo.Relative(p.root, h.root) + " below a packageManager that names Bun"
	edits := []*model.Edit{{File: "package.json", Path: []string{"packageManager"}, Remove: true, Reason: reason}}
	manifest, _ := m.plan.Text(path.Join(p.root, "package.json"))
	if doc.ParseJSON(manifest).Get("engines", "bun") == nil {
		edits = append(edits, &model.Edit{File: "package.json", Path: []string{"engines", "bun"}, Value: jsonio.Quote(version), Reason: reason})
	}
	p.Edits = slices.Concat(p.Edits, edits)
	return m.plan.Edit(p.root, edits)
}

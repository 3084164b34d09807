// Package cleanup knows which files of a project are Yarn's own. It adds their removal to a plan, and words that
// part of a plan as shell commands. Its paths are the plan's.
package cleanup

import (
	"os"
	"path"
	"strings"

	"yarn2bun/internal/project/plan"
)

// yarnFiles are the names that Yarn has in a project's root.
var yarnFiles = []string{
	"yarn.lock", ".yarn", ".yarnrc", ".yarnrc.yml", ".yarnclean", ".pnp", ".pnp.js", ".pnp.cjs", ".pnp.loader.mjs", ".pnp.data.json",
}

// Cleaner adds the clean-up of projects to a plan.
type Cleaner struct {
	plan *plan.Plan
	// kept stay with all that is in them, and holders are the folders above those.
	kept, holders map[string]bool
	indexes       indexes
}

// New returns a Cleaner that spares the kept files and folders.
func New(p *plan.Plan, kept []string) *Cleaner {
	c := &Cleaner{plan: p, kept: map[string]bool{}, holders: map[string]bool{}, indexes: indexes{}}
	for _, name := range kept {
		c.keep(name)
	}
	return c
}

func (c *Cleaner) keep(name string) {
	c.kept[name] = true
	for ; !c.holders[path.Dir(name)]; name = path.Dir(name) {
		c.holders[path.Dir(name)] = true
	}
}

func exists(p *plan.Plan, name string) bool {
	_, err := os.Lstat(p.OnDisk(name))
	return err == nil
}

// RemoveYarnFiles removes the files of Yarn in a project's root. Of .yarn, only what Yarn has put there goes.
func (c *Cleaner) RemoveYarnFiles(root string) {
	in := readFolder(c.plan, root)
	for _, name := range yarnFiles {
		if !strings.HasPrefix(name, ".yarnrc") || !c.isHome(root) {
			c.remove(in, name)
		}
	}
}

// isHome reports whether a folder is the user's own, whose settings hold for all of their projects.
func (c *Cleaner) isHome(folder string) bool {
	named, _ := os.UserHomeDir()
	home, _ := os.Stat(named)
	info, _ := os.Stat(c.plan.OnDisk(folder))
	return os.SameFile(home, info)
}

// remove reports whether all of a path goes, or is not there.
func (c *Cleaner) remove(in folder, name string) (isGone bool) {
	full, kind := path.Join(in.root, name), in.kindOf(name)
	info, err := os.Lstat(c.plan.OnDisk(full))
	switch {
	case err != nil:
		return os.IsNotExist(err)
	case kind == projects, c.kept[full], kind == mixed && !info.IsDir(), info.IsDir() && exists(c.plan, full+"/.git"):
		return false
	case kind == installed && !c.holders[full]:
		c.plan.RemoveInstalled(full)
		return true
	case info.IsDir():
		entries, err := os.ReadDir(c.plan.OnDisk(full))
		isGone = err == nil
		for _, entry := range entries {
			isGone = c.remove(in, name+"/"+entry.Name()) && isGone
		}
		if !isGone {
			return false
		}
	}
	role := plan.OfYarn
	if kind == generated {
		role = plan.Generated
	}
	return c.plan.Remove(full, role) == nil // what cannot be read could not be brought back
}

// RemoveModules removes the node_modules of workspaces. What git tracks in them stays, in a submodule too.
func (c *Cleaner) RemoveModules(workspaces []string) {
	for _, workspace := range workspaces {
		folder := path.Join(workspace, "node_modules")
		if !exists(c.plan, folder) {
			continue
		}
		tracked, isKnown := c.indexes.trackedIn(c.plan.OnDisk(workspace))
		if !isKnown || exists(c.plan, folder+"/.git") {
			continue
		}
		for _, name := range tracked {
			if name = path.Join(workspace, name); exists(c.plan, name) {
				c.keep(name)
			}
		}
		c.removeInstalled(folder)
	}
}

func (c *Cleaner) removeInstalled(name string) {
	switch {
	case c.kept[name]:
	case !c.holders[name]:
		c.plan.RemoveInstalled(name)
	default:
		entries, _ := os.ReadDir(c.plan.OnDisk(name)) // what cannot be listed stays
		for _, entry := range entries {
			c.removeInstalled(name + "/" + entry.Name())
		}
	}
}

// Modules returns what must go so that the workspaces have no installed packages, whoever installed them.
func Modules(top string, workspaces, kept []string) []string {
	p := plan.New(top)
	New(p, kept).RemoveModules(workspaces)
	return p.Installed()
}

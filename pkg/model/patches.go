package model

// Patch is a patch file that patch-package applies. Those for one package apply in the order of their records.
type Patch struct {
	// Names lead to the package: each is a folder in the node_modules of the one before it.
	Names []string
	// Version is the one that the patch was made for.
	Version string
	// Folder is where patch-package runs, relative to the root.
	Folder string
	// Source has the patch's file.
	Source
}

// Type implements Record.
func (*Patch) Type() string { return "patch" }

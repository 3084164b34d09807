package kinds

import (
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
)

func startsYarn(f *scan.File) bool { return residue.Interpreter(f.Text) == "yarn" }

// firstLine returns the command of a line such as "#!/usr/bin/env -S yarn tsx", if it is for a package manager.
func firstLine(text string) []span.String {
	name, line := residue.Interpreter(text), strings.TrimRight(text[:span.NextLine(text, 0)], " \r\n")
	start := strings.Index(line, " "+name+" ")
	if !wordlist.Among(name, "yarn bun") || start < 0 {
		return nil
	}
	return []span.String{span.Plain(text, start+len(" "), len(line))}
}

func readFirstLine(f *scan.File, _ string) {
	for _, node := range f.Doc.Root().Children() {
		translateFirstLine(f, node)
	}
}

// translateFirstLine changes the line if that is sure. The system appends the file's name, and has no shell.
func translateFirstLine(f *scan.File, node *doc.Node) {
	at := f.Place(f.Owner.Package)
	at.NoPOSIX, at.TakesArguments = true, true
	// The file may be started from any folder, so the command must name none.
	if shell := f.Read(node, at); !strings.Contains(shell.Apply(shell.Text), "--cwd") {
		shell.Report()
		f.Runs(shell.Run)
	}
}

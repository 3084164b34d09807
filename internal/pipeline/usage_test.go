package pipeline

import (
	"fmt"
	"strings"
	"testing"

	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

// BenchmarkFindUses scans 50,000 files of about 3 KB in 100 workspaces, with all kinds and without a repository.
func BenchmarkFindUses(b *testing.B) {
	root := b.TempDir()
	code := "import React from 'react';\nimport { b } from './b';\n" +
		strings.Repeat("export function add(a: number, b: number) { return `${a} and ${b}`; } // a comment\n", 36)
	prose := strings.Repeat("Run `yarn build`, and read on about all the other things that this package can do.\n", 36)
	testbed.WriteFiles(root, "package.json", `{"workspaces": ["w/*"]}`, ".gitignore", "dist\n*.log\n/coverage\n**/tmp/*.js\n")
	for member := range 100 {
		const scripts = `{"a": "yarn b && yarn workspace m0 b", "b": "tsc"}`
		manifest := fmt.Sprintf(`{"name": "m%d", "version": "1.0.0", "scripts": %s}`, member, scripts)
		testbed.WriteFiles(root, fmt.Sprintf("w/m%d/package.json", member), manifest)
		for file := range 499 {
			name, text := fmt.Sprintf("w/m%d/src/%d/%d.ts", member, file/10, file), code
			if file%10 == 0 {
				name, text = name+".md", prose
			}
			testbed.WriteFiles(root, name, text)
		}
	}
	for b.Loop() {
		s := &stream.Stream{}
		s.Start(&model.Begin{Format: model.Format, Dialect: model.V1, Root: root}, nil)
		if err := New(s, Options{}).AddUses(); err != nil || len(s.Findings) < 5200 {
			b.Fatal(err)
		}
	}
}

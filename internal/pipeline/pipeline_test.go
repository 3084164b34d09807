package pipeline

import (
	"path/filepath"
	"testing"
	"time"

	"yarn2bun/internal/metadata"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

// BenchmarkStages times each stage after ylparse on 4,000 packages with a warm cache.
func BenchmarkStages(b *testing.B) {
	dir, registry := b.TempDir(), testbed.NewRegistry(b)
	files := testbed.Synthetic(model.V1, 4000, 100)
	lockfile, err := registry.Mirror(files[len(files)-1])
	if err != nil {
		b.Fatal(err)
	}
	testbed.WriteFiles(dir, append(files, "yarn.lock", lockfile)...)
	options := Options{Metadata: metadata.Options{CacheDir: b.TempDir(), Timeout: time.Minute}}
	emit := func(r *Run) error { _, _, err := r.Emit(); return err }
	stages := []func(*Run) error{(*Run).Scan, (*Run).Describe, (*Run).Hoist, emit}
	// upTo returns a run on which the first n stages have worked.
	upTo := func(b *testing.B, n int) *Run {
		s := &stream.Stream{}
		err := New(s, options).Parse(filepath.Join(dir, "yarn.lock"), "")
		r := New(s, options)
		for i := 0; i < n && err == nil; i++ {
			err = stages[i](r)
		}
		if err != nil {
			b.Fatal(err)
		}
		return r
	}
	upTo(b, len(stages))
	for i, name := range []string{"wsscan", "pkgmeta", "hoist", "bunemit"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				r := upTo(b, i)
				b.StartTimer()
				if err := stages[i](r); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

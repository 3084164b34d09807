package verify

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"time"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/plan"
	"yarn2bun/pkg/model"
)

// Bun is the bun on PATH.
type Bun struct {
	path string
	// Version is a full one, such as 1.3.14.
	Version string
	Target  release.Target
}

// FindBun returns the bun on PATH, or an error if there is none that we can write a lockfile for.
// It asks in dir, since a version manager may choose by the folder.
func FindBun(dir string) (*Bun, error) {
	const remedy = "put Bun 1.2 or a later Bun 1 on PATH, or leave out --install and --verify; nothing was changed"
	program, err := exec.LookPath("bun")
	if err != nil {
		return nil, diag.Errorf(model.Source{}, remedy, "there is no `bun` on PATH")
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	ask := exec.CommandContext(ctx, program, "--version")
	if info, err := os.Stat(dir); err == nil && info.IsDir() {
		ask.Dir = dir
	}
	ask.WaitDelay = time.Second
	answer, err := ask.Output()
	if err != nil {
		return nil, diag.Errorf(model.Source{File: program}, remedy, "`bun --version` fails: %v", err)
	}
	version, _, _ := strings.Cut(strings.TrimSpace(string(answer)), "-") // a canary counts as its release
	version, _, _ = strings.Cut(version, "+")
	target, err := release.ParseTarget(version)
	if err != nil {
		return nil, diag.Errorf(model.Source{File: program}, remedy, "cannot write for this Bun: %v", err)
	}
	return &Bun{path: program, Version: version, Target: target}, nil
}

// Progress is told of each step as it starts.
type Progress func(text string)

// Install has Bun install each project of an applied plan, up to the first that fails.
func (b *Bun) Install(ctx context.Context, p *plan.Plan, projects []Project, progress Progress) (*Report, error) {
	r := &runner{plan: p, environment: environment(), progress: progress}
	report := &Report{Bun: b.Version}
	for _, project := range projects {
		step, err := b.install(ctx, r, project)
		if err != nil || step.Stops() {
			r.endChildren() // so that none writes into what is put back
			report.Steps = append(report.Steps, step)
			return report, err
		}
		report.Steps = append(report.Steps, step)
	}
	report.Passed = true
	return report, nil
}

// InstallArguments returns those of the command that installs from bun.lock.
func InstallArguments(hasPackages bool) []string {
	if !hasPackages {
		return []string{"install"} // Bun takes no lockfile of an empty project for frozen
	}
	return []string{"install", "--frozen-lockfile"}
}

func (b *Bun) install(ctx context.Context, r *runner, project Project) (*Step, error) {
	lockfile := r.plan.OnDisk(path.Join(project.Root, "bun.lock"))
	written, _ := os.ReadFile(lockfile) // Bun will say if it is not there
	hasPackages := len(project.Graph.Keys.Places) > 0
	step, output, err := r.run(ctx, project.Root, b.path, InstallArguments(hasPackages)...)
	if err != nil || step.Failure != "" {
		return step, err
	}
	if now, _ := os.ReadFile(lockfile); hasPackages && !bytes.Equal(now, written) {
		step.Failure, step.Output = "changed bun.lock", output
	} else if step.Differences = compare(filepath.Dir(lockfile), project.Graph); len(step.Differences) > 0 {
		step.Failure = fmt.Sprintf("left a node_modules with %s from bun.lock", diag.Count(len(step.Differences), "difference"))
		step.Output = output
	}
	return step, nil
}

package verify

import (
	"context"
	"os/exec"
	"path/filepath"
	"strings"

	"yarn2bun/pkg/model"
)

// A baseline is a copy that was not moved, in which Yarn runs the scripts. It is made when the first one fails.
type baseline struct {
	*runner
	program string
	// done is how many of the tasks have run.
	done int
}

func (b *baseline) end() {
	if b.runner != nil {
		b.endChildren()
	}
}

// underYarn runs the tasks up to one, and returns its step. If Yarn cannot run or install, it returns that step.
func (s *stage) underYarn(ctx context.Context, last int) (step *Step, err error) {
	if s.yarn.runner == nil {
		if step, err := s.installWithYarn(ctx); err != nil || step != nil {
			return step, err
		}
	}
	if task := s.tasks[last]; !task.isIn(s.yarn.plan) {
		return &Step{Folder: s.Plan.Name(task.Root), Command: "yarn run " + task.script, Failure: "is no script before the move"}, nil
	}
	for ; s.yarn.done <= last && err == nil; s.yarn.done++ {
		task := s.tasks[s.yarn.done]
		step, _, err = s.yarn.run(ctx, task.Root, s.yarn.program, "run", task.script)
		step.Script = task.script
	}
	return step, err
}

// installWithYarn returns the step that failed, or nil.
func (s *stage) installWithYarn(ctx context.Context) (failed *Step, err error) {
	if s.yarn.program, _ = exec.LookPath("yarn"); !filepath.IsAbs(s.yarn.program) {
		return &Step{Folder: ".", Command: "yarn", Failure: "is not on PATH"}, nil
	}
	s.Progress("copying the repository again, to see whether the script passes under Yarn")
	for skipped := range s.copier.skipped { // a project may have its packages nowhere but in Yarn's cache
		if strings.HasSuffix(skipped, filepath.Join(".yarn", "cache")) {
			delete(s.copier.skipped, skipped)
		}
	}
	if s.yarn.runner, err = s.newCopy(ctx, "yarn", " in a copy that was not moved"); err != nil {
		return nil, s.copyFailure(ctx, err)
	}
	for _, earlier := range s.Earlier {
		if err := s.applyInCopy(ctx, earlier.Invert(), s.yarn.runner); err != nil {
			return nil, err
		}
	}
	for _, project := range s.Projects {
		step, output, err := s.yarn.run(ctx, project.Root, s.yarn.program, "--version")
		if err != nil || step.Failure != "" {
			return step, err
		}
		// The other Yarn would not read the lockfile, and choose versions anew.
		version, isBerry := output[strings.LastIndexByte(output, '\n')+1:], project.Dialect == model.Berry
		if strings.HasPrefix(version, "1.") == isBerry {
			step.Failure = "gives " + version + ", which is not the Yarn that wrote yarn.lock"
			return step, nil
		}
		frozen := "--frozen-lockfile"
		if isBerry {
			frozen = "--immutable"
		}
		if step, _, err := s.yarn.run(ctx, project.Root, s.yarn.program, "install", frozen); err != nil || step.Failure != "" {
			return step, err
		}
	}
	return nil, nil
}

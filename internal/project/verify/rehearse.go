package verify

import (
	"context"
	"errors"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/scratch"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// Rehearsal is a move that is tried in a copy of the repository.
type Rehearsal struct {
	Bun *Bun
	// Plan is the whole move, with its clean-up.
	Plan     *plan.Plan
	Projects []Project
	// Needed are the workspaces, and the other paths that bun.lock refers to.
	Needed  []string
	Scripts []string
	// Earlier are the moves of these projects that have been made already, the last one first.
	Earlier  []*plan.Plan
	Progress Progress
}

// A stage is a rehearsal that has its scratch folder.
type stage struct {
	Rehearsal
	scratch  string
	copier   *copier
	standIns standIns
	moved    *runner
	// tasks are the scripts in the order in which they run.
	tasks []task
	yarn  baseline
}

// A task is a script of one project.
type task struct {
	Project
	script string
}

// isIn reports whether the project has the script once a plan is applied.
func (t task) isIn(p *plan.Plan) bool {
	manifest, _ := p.Text(path.Join(t.Root, "package.json")) // the conversion has read it
	return doc.ParseJSON(manifest).Get("scripts", t.script) != nil
}

// Run makes the move in a copy, installs, and runs the scripts. It keeps the copy only if the report says that it failed.
func (r Rehearsal) Run(ctx context.Context) (report *Report, err error) {
	s := &stage{Rehearsal: r}
	if s.tasks, err = r.tasks(); err != nil {
		return nil, err
	}
	folder, err := scratch.New("", "yarn2bun-verify-")
	if err != nil {
		return nil, temporaryFailure(err)
	}
	s.scratch, _ = plan.RealPath(folder.Path) // it has just been made
	if report, err = s.run(ctx); err == nil && !report.Passed {
		report.Copy = s.moved.plan.OnDisk(s.Plan.Base)
		folder.Keep()
	} else if failure := folder.Remove(); failure != nil {
		r.Progress("could not remove the copy: " + failure.Error())
	}
	return report, err
}

// tasks gives each script to the projects that have it. A name that none has would fail under Yarn too, and be excused.
func (r Rehearsal) tasks() (tasks []task, err error) {
	for _, script := range r.Scripts {
		count := len(tasks)
		for _, project := range r.Projects {
			if task := (task{project, script}); task.isIn(r.Plan) {
				tasks = append(tasks, task)
			}
		}
		if len(tasks) == count {
			at := model.Source{File: r.Plan.Name(path.Join(r.Projects[0].Root, "package.json"))}
			const remedy = "give --verify the name of a script in the package.json of a project's root; nothing was written"
			return nil, diag.Errorf(at, remedy, "there is no script %q after the move", script)
		}
	}
	return tasks, nil
}

func (s *stage) run(ctx context.Context) (*Report, error) {
	if err := s.makeMovedCopy(ctx); err != nil {
		return nil, s.copyFailure(ctx, err)
	}
	defer s.moved.endChildren()
	defer s.yarn.end()
	report := &Report{Bun: s.Bun.Version}
	for _, project := range s.Projects {
		step, err := s.Bun.install(ctx, s.moved, project)
		if report.Steps = append(report.Steps, step); err != nil || s.addCalls(step).Stops() {
			return report, err
		}
		for _, w := range project.Graph.RootAndMembers() {
			if err := s.standIns.replaceIn(s.moved.plan.OnDisk(path.Join(project.Root, w.Dir()))); err != nil {
				return nil, temporaryFailure(err)
			}
		}
	}
	for i, task := range s.tasks {
		step, output, err := s.moved.run(ctx, task.Root, s.Bun.path, "run", task.script)
		step.Script, report.Steps = task.script, append(report.Steps, step)
		if i == len(s.tasks)-1 {
			s.moved.endChildren() // what still runs could yet call Yarn
		}
		if s.addCalls(step); len(step.Calls) > 0 {
			step.Output = output
		} else if err == nil && step.Failure != "" {
			step.UnderYarn, err = s.underYarn(ctx, i)
		}
		if err != nil || step.Stops() {
			return report, err
		}
	}
	report.Passed = true
	return report, nil
}

func (s *stage) copyFailure(ctx context.Context, err error) error {
	if _, isWorded := errors.AsType[*diag.Error](err); isWorded || ctx.Err() != nil {
		return err
	}
	return temporaryFailure(err)
}

func (s *stage) makeMovedCopy(ctx context.Context) (err error) {
	needed := slices.Clone(s.Needed)
	for _, f := range s.Plan.Files() {
		needed = append(needed, path.Dir(f.Path))
	}
	if s.copier, err = newCopier(s.Plan, needed, s.Plan.Installed()); err != nil {
		return err
	}
	s.copier.skipped[s.scratch] = true // the temporary folder may be in the repository
	if s.standIns, err = newStandIns(s.scratch); err != nil {
		return err
	}
	s.Progress("copying the repository, to rehearse the move there")
	if s.moved, err = s.newCopy(ctx, "bun", " in the copy", s.standIns.folder); err != nil {
		return err
	}
	return s.applyInCopy(ctx, s.Plan, s.moved)
}

// newCopy returns a runner for a new copy. Its PATH starts with the first folders.
func (s *stage) newCopy(ctx context.Context, name, where string, first ...string) (*runner, error) {
	top, err := s.copier.copyTo(ctx, filepath.Join(s.scratch, name))
	if err != nil {
		return nil, err
	}
	r := &runner{plan: plan.New(top), progress: s.Progress, where: where}
	r.plan.Base = s.Plan.Base
	// Nothing in the environment may lead back to the original.
	isOfOriginal := func(folder string) bool { return s.copier.has(folder) && strings.Contains(folder, "node_modules") }
	folders := slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), isOfOriginal)
	r.environment = slices.DeleteFunc(environment(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains([]string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "OLDPWD"}, name)
	})
	r.environment = append(r.environment, "PATH="+strings.Join(slices.Concat(first, folders), string(os.PathListSeparator)))
	return r, nil
}

func (s *stage) applyInCopy(ctx context.Context, p *plan.Plan, copied *runner) error {
	inCopy := p.Only(func(*plan.File) bool { return true })
	inCopy.Top = copied.plan.Top
	return inCopy.Apply(ctx)
}

// addCalls gives a step the calls of Yarn since the step before, with which it has failed.
func (s *stage) addCalls(step *Step) *Step {
	for _, call := range s.standIns.takeCalls() {
		if relative, err := filepath.Rel(s.moved.plan.OnDisk(s.Plan.Base), call.Folder); err == nil {
			call.Folder = filepath.ToSlash(relative)
		}
		call.Command = secret.Hide(call.Command)
		step.Calls, step.Failure = append(step.Calls, call), "called Yarn"
	}
	return step
}

package verify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/project/plan"
)

// A runner starts commands in the folders of a plan.
type runner struct {
	plan        *plan.Plan
	environment []string
	progress    Progress
	// where follows each command in the progress, as in " in the copy".
	where string
	// groups are the commands whose children may still be running.
	groups []*os.Process
}

// run returns the step and the end of its output. Its error is the cause of ctx, or one of our own files.
func (r *runner) run(ctx context.Context, folder, program string, arguments ...string) (*Step, string, error) {
	name := strings.TrimSuffix(filepath.Base(program), filepath.Ext(program))
	step := &Step{Folder: r.plan.Name(folder), Command: name + " " + strings.Join(arguments, " ")}
	if ctx.Err() != nil {
		return step, "", context.Cause(ctx)
	}
	inFolder := ""
	if step.Folder != "." {
		inFolder = " for " + step.Folder
	}
	r.progress("running `" + step.Command + "`" + inFolder + r.where)

	// With a file in place of a pipe, a child that stays in the background keeps nobody waiting.
	log, err := os.CreateTemp("", "yarn2bun-output-")
	if err != nil {
		return step, "", temporaryFailure(err)
	}
	_ = os.Remove(log.Name()) // at once, where the system allows that
	defer os.Remove(log.Name())
	defer log.Close()

	command := exec.Command(program, arguments...)
	command.Dir, command.Stdout, command.Stderr = r.plan.OnDisk(folder), log, log
	command.Env = append(slices.Clip(r.environment), "PWD="+command.Dir)
	failure := r.wait(ctx, command)
	if ctx.Err() != nil {
		return step, "", context.Cause(ctx)
	}
	output := endOf(log)
	if exit, isExit := errors.AsType[*exec.ExitError](failure); isExit && exit.Exited() {
		step.Failure, step.Output = fmt.Sprintf("failed with exit code %d", exit.ExitCode()), output
	} else if failure != nil {
		step.Failure, step.Output = "failed: "+diag.Reason(failure), output
	}
	return step, output, nil
}

func temporaryFailure(err error) error {
	return &diag.Error{Cause: "cannot write a temporary file: " + err.Error(), Remedy: "free some space, or name another folder in TMPDIR"}
}

func (r *runner) wait(ctx context.Context, command *exec.Cmd) error {
	inOwnGroup(command)
	if err := command.Start(); err != nil {
		return err
	}
	r.groups = append(r.groups, command.Process)
	done := make(chan error, 1)
	go func() { done <- command.Wait() }()
	select {
	case err := <-done:
		if !hasMembers(command.Process) { // its number is free for others now
			r.groups = r.groups[:len(r.groups)-1]
		}
		return err
	case <-ctx.Done():
		r.endChildren()
		return <-done
	}
}

// endChildren asks all that the commands have started to end, and soon kills what has not.
func (r *runner) endChildren() {
	const patience, pause = 2 * time.Second, 10 * time.Millisecond
	groups := withStrays(r.groups)
	for _, group := range groups {
		endGroup(group, false)
	}
	for start := time.Now(); slices.ContainsFunc(groups, hasMembers) && time.Since(start) < patience; {
		time.Sleep(pause)
	}
	for _, group := range groups {
		if hasMembers(group) {
			endGroup(group, true)
		}
	}
	r.groups = nil
}

// endOf returns the last lines of a log, without colours and without the logins in its addresses.
func endOf(log *os.File) string {
	const mostBytes, mostLines = 16 << 10, 50
	info, err := log.Stat()
	if err != nil {
		return ""
	}
	data, _ := io.ReadAll(io.NewSectionReader(log, max(info.Size()-mostBytes, 0), mostBytes))
	lines := strings.Split(strings.TrimSpace(withoutColours(string(data))), "\n")
	if info.Size() > mostBytes && len(lines) > 1 {
		lines = lines[1:] // it has lost its start
	}
	text := strings.Join(lines[max(len(lines)-mostLines, 0):], "\n")
	return secret.Hide(strings.ToValidUTF8(strings.ReplaceAll(text, "\r\n", "\n"), "\uFFFD"))
}

func withoutColours(text string) string {
	parts := strings.Split(text, "\x1b[")
	for i, part := range parts[1:] {
		rest := strings.TrimLeft(part, "0123456789;?")
		parts[i+1] = rest[min(1, len(rest)):]
	}
	return strings.Join(parts, "")
}

// environment returns ours, without what a package manager adds that has started us, as `yarn dlx` does.
// The project's tools would take that for the one that runs them.
func environment() []string {
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		name, value, _ := strings.Cut(variable, "=")
		switch name {
		case "npm_execpath", "npm_node_execpath", "npm_command", "npm_config_user_agent", "npm_config_local_prefix",
			"INIT_CWD", "PROJECT_CWD", "BERRY_BIN_FOLDER":
			return true
		case "NODE_OPTIONS":
			return strings.Contains(value, ".pnp.")
		}
		return strings.HasPrefix(name, "npm_lifecycle_") || strings.HasPrefix(name, "npm_package_")
	})
}

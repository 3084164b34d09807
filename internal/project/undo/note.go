package undo

import (
	"errors"
	"slices"

	"yarn2bun/internal/project/plan"
)

// Entry is a move that is in the record, and is about to be made.
type Entry struct {
	record  *Record
	move    *Move
	earlier []*Move
}

// Installing returns the Installation of a plan that is applied with --install.
func Installing(p *plan.Plan, workspaces, kept []string) *Installation {
	return &Installation{Workspaces: convert[name](workspaces), Kept: convert[name](kept), Aside: convert[name](p.Installed())}
}

// Note records a move before it is made, so that even a killed run can be taken back. The record has the clean-up
// in any case, since the user may do it by hand. A run that only installs completes the move before it.
func Note(p *plan.Plan, roots []string, installation *Installation) (*Entry, error) {
	r, err := open(p.Top)
	if _, isDamaged := errors.AsType[damageError](err); err != nil && !isDamaged {
		return nil, err
	}
	e := &Entry{r, &Move{Roots: convert[name](roots), Files: filesOf(p), Installation: installation}, r.Moves}
	r.Moves = slices.DeleteFunc(slices.Clone(r.Moves), func(m *Move) bool { return !r.stands(m) })
	isCleanup := func(f file) bool { return f.Role.IsCleanup() }
	onlyInstalls := !slices.ContainsFunc(e.move.Files, func(f file) bool { return !isCleanup(f) })
	if i := r.lastOf(e.move.Roots); onlyInstalls && i >= 0 {
		e.move.Files = slices.Concat(slices.DeleteFunc(slices.Clone(r.Moves[i].Files), isCleanup), e.move.Files)
		r.Moves = slices.Delete(r.Moves, i, i+1)
	}
	r.Moves = append(r.Moves, e.move)
	return e, r.save()
}

// Finish notes that Bun's install has passed.
func (e *Entry) Finish() error {
	e.move.Installation.IsFinished = true
	return e.record.save()
}

// Cancel puts all back as it was before the move, however far that has come, and leaves the record as it was.
func (e *Entry) Cancel(p *plan.Plan) error {
	if err := e.record.takeBack(p, e.move.Installation); err != nil {
		return err
	}
	return e.Forget()
}

// Forget leaves the record as it was, for a move of which nothing was made.
func (e *Entry) Forget() error {
	e.record.Moves = e.earlier
	return e.record.save()
}

// lastOf returns the index of the last move of just these projects, or -1.
func (r *Record) lastOf(roots []name) int {
	for i, m := range slices.Backward(r.Moves) {
		if slices.Equal(m.Roots, roots) {
			return i
		}
	}
	return -1
}

// stands reports whether anything of a move is left to take back.
func (r *Record) stands(m *Move) bool {
	back, _ := r.planOf(m).Only(func(f *plan.File) bool { return f.Role != plan.Generated }).Invert().FromNow()
	return len(back.Files()) > 0
}

// Earlier returns the plans of the moves of these projects that still stand, the last one first.
func Earlier(top string, roots []string) (plans []*plan.Plan) {
	r, err := open(top)
	if err != nil {
		return nil
	}
	isAmong := func(root name) bool { return slices.Contains(roots, string(root)) }
	for _, m := range slices.Backward(r.Moves) {
		if slices.ContainsFunc(m.Roots, isAmong) && r.stands(m) {
			plans = append(plans, r.planOf(m))
		}
	}
	return plans
}

package pipeline

import (
	"yarn2bun/internal/bun/bunlock"
	"yarn2bun/internal/bun/check"
)

// Check is buncheck. It reports how the bun.lock at path differs from what Yarn locks.
func (r *Run) Check(path string) (*check.Report, error) {
	placed, err := r.s.Placed()
	if err != nil {
		return nil, err
	}
	theirs, err := bunlock.Read(path)
	if err != nil {
		return nil, err
	}
	return check.Compare(placed, theirs), nil
}

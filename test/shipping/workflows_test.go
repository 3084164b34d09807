package shipping

import (
	"testing"

	"yarn2bun/internal/testbed"
)

// The workflows cannot run in a test, so actionlint reads them.
func TestWorkflows(t *testing.T) {
	t.Parallel()
	p := testbed.NewProject(t, testbed.NewRegistry(t))
	p.OK("cd " + testbed.Checkout() + "/.github/workflows; actionlint release.yml test.yml")
}

package check_test

import (
	"testing"

	"yarn2bun/internal/testbed/rulecase"
)

func TestRules(t *testing.T) { rulecase.Run(t, rulecase.Checking()) }

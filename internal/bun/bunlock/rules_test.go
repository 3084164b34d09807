package bunlock_test

import (
	"testing"

	"yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/rulecase"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

func TestRules(t *testing.T) { rulecase.Run(t, rulecase.Printing()) }

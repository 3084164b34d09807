package undo_test

import (
	"testing"

	"yarn2bun/internal/testbed"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

package hosting

import (
	"testing"

	"yarn2bun/internal/project/usage/usagetest"
	"yarn2bun/internal/testbed"
)

func TestMain(m *testing.M) { testbed.Isolate(m) }

func TestArchives(t *testing.T) { usagetest.Run(t, Finder{}) }

package tasks_test

import (
	"flag"
	"os"
	"testing"

	"todolist/internal/testkit/pgtest"
)

// TestMain makes every run check the same cases, unless -rapid.seed asks for others.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	os.Exit(pgtest.Main(m))
}

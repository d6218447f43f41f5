package main

import (
	"bytes"
	"os"
	"testing"

	"todolist/internal/testkit/apptest"
	"todolist/internal/testkit/bintest"
)

// A test's own process finds zones in the Go installation, so only the binary can show that it carries them.
func TestTheBinaryCarriesItsTimeZones(t *testing.T) {
	t.Parallel()
	binary := apptest.Must(os.ReadFile(bintest.Binary(t)))(t)
	if !bytes.Contains(binary, []byte("Asia/CalcuttaTZif")) {
		t.Error("the binary has no data for Asia/Calcutta")
	}
}

package importer

import (
	"os"
)

// spool is a temporary file, for what is unpacked once and then read in any order.
type spool struct {
	*os.File
	// unlinked is set where the system lets an open file lose its name, so that nothing outlives a crash.
	unlinked bool
}

func newSpool() (*spool, error) {
	file, err := os.CreateTemp("", "todolist-import-")
	if err != nil {
		return nil, err
	}
	return &spool{file, os.Remove(file.Name()) == nil}, nil
}

// discard may be called on nil.
func (s *spool) discard() {
	if s == nil {
		return
	}
	if _ = s.Close(); !s.unlinked {
		_ = os.Remove(s.Name())
	}
}

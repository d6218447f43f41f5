package embeddedpg

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
)

// maxLogSize is the size past which a start empties the log.
const maxLogSize = 8 << 20

var failureLine = regexp.MustCompile(`(?:FATAL|PANIC|error): +([^\r\n]+)`)

var fullDiskLine = regexp.MustCompile(`(?:FATAL|PANIC|error): [^\r\n]*(?:No space left on device|Disk quota exceeded)`)

// logFile collects the output of the programs. It is a file and not a pipe so
// that PostgreSQL can still write, and shut down, after this process is killed.
type logFile struct {
	file  *os.File
	start int64 // where this run's output begins
}

func openLog(path string) (*logFile, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > maxLogSize {
		if err := os.Truncate(path, 0); err != nil {
			return nil, err
		}
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600) //nolint:gosec // The operator chooses the data folder.
	if err != nil {
		return nil, err
	}
	start, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &logFile{file: file, start: start}, nil
}

// skip leaves what has been written so far out of later explanations.
func (l *logFile) skip() {
	if end, err := l.file.Seek(0, io.SeekEnd); err == nil {
		l.start = end
	}
}

// blamesDisk reports whether the last words of this run are of a full disk.
func (l *logFile) blamesDisk() bool {
	const lastWords = 2 << 10
	info, err := l.file.Stat()
	if err != nil {
		return false
	}
	output, _ := io.ReadAll(io.NewSectionReader(l.file, max(l.start, info.Size()-lastWords), lastWords))
	return fullDiskLine.Match(output)
}

// explain reports that PostgreSQL could not do something, in its own words if
// it left any.
func (l *logFile) explain(action string, err error) error {
	output, _ := io.ReadAll(io.NewSectionReader(l.file, l.start, maxLogSize))
	if match := failureLine.FindSubmatch(output); match != nil {
		err = errors.New(string(match[1]))
	}
	return fmt.Errorf("PostgreSQL could not %s (%w); see %s for what to correct", action, err, l.file.Name())
}

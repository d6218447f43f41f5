package embeddedpg

import (
	"errors"

	"golang.org/x/sys/windows"
)

// account is always nil on Windows: PostgreSQL runs as the caller.
type account struct{}

func chooseAccount(folder) (*account, error) {
	if windows.GetCurrentProcessToken().IsElevated() {
		return nil, errors.New("PostgreSQL refuses to run with administrator rights; start todolist from an ordinary terminal, or set DATABASE_URL")
	}
	return nil, nil
}

func (*account) takeOwnership(string) error { return nil }
func (*account) refused(error) error        { return nil }

package compatibility

import (
	"regexp"
	"strings"
	"testing"

	"todolist/internal/testkit/bintest"
)

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z]+(?: [a-z]+)?)((?: [-<\[].*)?)\n    [A-Z]`)
	flagName    = regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+=?)`)
	variable    = regexp.MustCompile(`\(\$(\w+)\)`)
)

// observeCommands reads the help: each command with what it requires, its flags, and the variables.
func observeCommands(_ *testing.T, host *bintest.Host, _ string) (facts []string) {
	for _, command := range commandLine.FindAllStringSubmatch(host.Run("", "--help").Succeeded().Stdout, -1) {
		name := command[1]
		facts = append(facts, "command "+name+strings.TrimSuffix(command[2], " [flags]"))
		help := host.Run("", append(strings.Fields(name), "--help")...).Succeeded().Stdout
		for _, flag := range flagName.FindAllStringSubmatch(help, -1) {
			facts = append(facts, "flag "+name+" "+flag[1])
		}
		for _, match := range variable.FindAllStringSubmatch(help, -1) {
			facts = append(facts, "variable "+match[1])
		}
	}
	return facts
}

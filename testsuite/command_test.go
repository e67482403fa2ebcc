package testsuite

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"forthc/internal/cache"
	"forthc/testsuite/harness"
)

// The files in command/ are for testscript. They have one more command,
// "status N PROGRAM ARG...", which is "exec" with the exit status that is due.
func TestCommand(t *testing.T) {
	examples := harness.Glob(t, "../examples")[0]
	testscript.Run(t, testscript.Params{
		Dir: "command",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			env.Setenv(cache.Variable, os.Getenv(cache.Variable))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	})
}

func expectStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

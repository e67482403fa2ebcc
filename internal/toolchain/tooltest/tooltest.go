// Package tooltest lets the tests of the compiler's packages run an assembly listing as ARM64 code.
package tooltest

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"

	"forthc/internal/toolchain"
)

// Run assembles a listing, runs it, and returns its standard output and its status, which is -1 after a signal.
// A missing tool fails the test, and a program that runs for a minute is killed.
func Run(t testing.TB, listing []byte) (output []byte, status int) {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	linker, err := toolchain.Tools{}.Linker()
	check(err)
	runner, err := toolchain.Tools{}.Runner()
	check(err)
	executable, err := linker.Link(t.Context(), listing, false)
	check(err)
	path := filepath.Join(t.TempDir(), "program")
	check(os.WriteFile(path, executable, 0o755))

	var stdout bytes.Buffer
	command := runner.Command(path, []string{path})
	command.Stdout = &stdout
	check(command.Start())
	defer time.AfterFunc(time.Minute, func() { _ = command.Process.Kill() }).Stop()
	_ = command.Wait() // the status says how it ended
	return stdout.Bytes(), command.ProcessState.ExitCode()
}

// Package harness lets tests use forthc as people do: it builds the command,
// compiles programs with it, and runs them as ARM64 code.
//
// A package that uses it calls Main from its TestMain. A missing tool fails a
// test, and never skips it.
package harness

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	_ "forthc/internal/driver" // so that "go test" runs again when the compiler changes

	"forthc/internal/cache"
)

// patience is how long a command may take before it counts as hanging.
const patience = 2 * time.Minute

// Qemu runs ARM64 executables, even on ARM64, since tests choose page sizes and processors.
const Qemu = "qemu-aarch64"

// Levels are the flags for unoptimized and optimized code.
var Levels = []string{"-O0", "-O2"}

// Main builds forthc, puts it first on the PATH, and runs the tests.
func Main(m *testing.M) {
	dir, err := os.MkdirTemp("", "forthc-test-")
	if err == nil {
		build := exec.Command("go", "build", "-o", dir, "forthc/cmd/forthc")
		build.Stderr = os.Stderr
		err = errors.Join(build.Run(), os.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH")),
			os.Setenv(cache.Variable, filepath.Join(dir, "cache")))
	}
	status := 1
	if err == nil {
		status = m.Run()
	} else {
		fmt.Fprintln(os.Stderr, "cannot build forthc:", err)
	}
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

// Folder is a temporary working folder for one test.
type Folder struct {
	T     testing.TB
	Path  string
	Stdin string // of each command that runs in it
}

// NewFolder makes an empty Folder.
func NewFolder(t testing.TB) *Folder { return &Folder{T: t, Path: t.TempDir()} }

// Write makes a file, and the folders that lead to it.
func (f *Folder) Write(name, text string) {
	f.T.Helper()
	path := filepath.Join(f.Path, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		f.T.Fatal(err)
	}
}

// Read returns a file's contents.
func (f *Folder) Read(name string) string {
	f.T.Helper()
	return Read(f.T, filepath.Join(f.Path, name))
}

// Result is what a command did.
type Result struct {
	Stdout, Stderr string
	Status         int // -1 if a signal ended it
}

// Try runs a command, which may fail.
func (f *Folder) Try(name string, args ...string) Result {
	f.T.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = f.Path, strings.NewReader(f.Stdin), &stdout, &stderr
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	var exit *exec.ExitError
	if err := cmd.Run(); ctx.Err() != nil {
		f.T.Fatalf("%s took over %v", cmd, patience)
	} else if err != nil && !errors.As(err, &exit) {
		f.T.Fatalf("%v (\"make test\" installs the tools)", err)
	}
	return Result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// Run runs a command that must succeed, and returns its standard output.
func (f *Folder) Run(name string, args ...string) string {
	f.T.Helper()
	r := f.Try(name, args...)
	if r.Status != 0 {
		f.T.Fatalf("%s %s: status %d\n%.4000s%.4000s", name, strings.Join(args, " "), r.Status, r.Stdout, r.Stderr)
	}
	return r.Stdout
}

// Build compiles to the executable "main", with the compiler's verifiers on.
func (f *Folder) Build(args ...string) {
	f.T.Helper()
	f.Run("forthc", append([]string{"build", "--verify", "-o", "main"}, args...)...)
}

// AtEachLevel runs test in parallel for each of Levels, in a folder of its own.
func AtEachLevel(t *testing.T, name string, test func(f *Folder, level string)) {
	for _, level := range Levels {
		t.Run(name+"/"+level[1:], func(t *testing.T) {
			t.Parallel()
			test(NewFolder(t), level)
		})
	}
}

// Read returns a file's contents.
func Read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Glob returns the absolute paths that match a pattern. There must be some.
func Glob(t testing.TB, pattern string) []string {
	t.Helper()
	pattern, err := filepath.Abs(pattern)
	if err != nil {
		t.Fatal(err)
	}
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	return paths
}

// Stem returns a file's name with no folder and no extension.
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

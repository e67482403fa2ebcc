package driver

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"forthc/internal/diag"
	"forthc/internal/toolchain"
	"forthc/ir"
)

// withImage compiles a program that prints a byte from each end of some segments, which
// are added to its image here, since the evaluator would take long to fill them.
func withImage(t *testing.T, messages *diag.List, data []byte, copies int) (*Compiled, error) {
	t.Helper()
	const addr = ir.DataBase + 1<<20
	text := fmt.Sprintf(": main here drop 0 ['] drop catch . argc @ %d + c@ . argc @ %d + c@ . ;", addr, addr+len(data)-2)
	job := &Job{Files: []string{Stdio}, Stdin: strings.NewReader(text), Report: func(m ...*diag.Message) { *messages = append(*messages, m...) }}
	program, err := job.load(false)
	if err != nil {
		t.Fatal(err, *messages)
	}
	for i := range copies {
		program.Segments = append(program.Segments, ir.Segment{Addr: uint64(addr + i*len(data)), Data: data})
	}
	return job.compile(program, View{Linked: true}, nil)
}

func TestLargeImage(t *testing.T) {
	data := make([]byte, ir.TokenBase+1<<20) // it reaches the first address that start-up maps
	for i := range data {
		data[i] = byte(i % 251)
	}
	var messages diag.List
	compiled, err := withImage(t, &messages, data, 1)
	if err != nil {
		t.Fatal(err, messages)
	}
	linker, linkerErr := toolchain.Tools{}.Linker()
	runner, runnerErr := toolchain.Tools{}.Runner()
	if err := errors.Join(linkerErr, runnerErr); err != nil {
		t.Fatal(err)
	}

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	executable, err := compiled.Link(t.Context(), linker)
	runtime.ReadMemStats(&after)
	if err != nil {
		t.Fatal(err)
	}
	if extra := after.TotalAlloc - before.TotalAlloc - uint64(len(executable)); extra > uint64(len(data)/4) {
		t.Errorf("linking allocates %d MiB besides the executable", extra>>20)
	}

	path := filepath.Join(t.TempDir(), "main")
	if err := os.WriteFile(path, executable, 0o700); err != nil {
		t.Fatal(err)
	}
	got, err := runner.Command(path, []string{"main"}).CombinedOutput()
	if want := fmt.Sprintf("0 %d %d ", data[1], data[len(data)-1]); err != nil || string(got) != want {
		t.Errorf("got %q and %v, want %q", got, err, want)
	}

	if _, err := withImage(t, &messages, data, ir.MaxImage/len(data)+1); !errors.Is(err, ErrRejected) ||
		!strings.Contains(messages.Error(), "may hold 1024 MiB") {
		t.Errorf("over the limit: %v, %v", err, messages)
	}
}

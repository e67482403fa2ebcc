package engine

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"forthc/internal/cache"
	"forthc/internal/diag"
	"forthc/internal/driver"
	"forthc/internal/toolchain"
	"forthc/testsuite/harness"
)

// The compiler's own engines. They compile in this process, with every verifier on.
var (
	Unoptimized = compiled("-O0", false)
	Optimized   = compiled("-O2", true)

	// Evaluator makes the calls from a word that compiles, so only the compiler can
	// run them. All that is left for the executable is to print what they printed.
	Evaluator = Unoptimized.Rewriting("evaluator", func(s Source) Source {
		s.Calls = ": compile-and-call postpone noop\n" + s.Calls + "; immediate\n: evaluated compile-and-call ;\n"
		return s
	})

	// Parts makes a third of the calls before a use of the run-time interpreter, a third after it, and has
	// that make the rest. So they run in the two kinds of specialized part, and in the general one.
	Parts = Optimized.Rewriting("parts", func(s Source) Source {
		calls := strings.SplitAfter(s.Calls, "\n")
		third := func(i int) string { return strings.Join(calls[i*len(calls)/3:(i+1)*len(calls)/3], "") }
		s.Calls = third(0) + "next-arg evaluate\n" + third(1) + "next-arg evaluate\n"
		s.Args = append(slices.Clip(s.Args), "", strings.ReplaceAll(third(2), "\n", " "))
		return s
	})

	// Interpreter is one executable that includes the file named by its argument.
	Interpreter = &Engine{"interpreter", func(ctx context.Context, dir string, s Source) (string, error) {
		shell.Do(func() { shell.executable, shell.err = build(ctx, dir, "next-arg included\n", true) })
		if shell.err != nil {
			return "", shell.err
		}
		file, err := save(dir, s.String())
		if err != nil {
			return "", err
		}
		return execute(ctx, dir, shell.executable, s, append([]string{file}, s.Args...)...)
	}}
)

// All lists the engines, the most trusted first.
var All = []*Engine{Gforth, Evaluator, Unoptimized, Optimized, Parts, Interpreter}

var shell struct {
	sync.Once
	executable []byte
	err        error
}

func compiled(name string, optimize bool) *Engine {
	return &Engine{name, func(ctx context.Context, dir string, s Source) (string, error) {
		executable, err := build(ctx, dir, s.String(), optimize)
		if err != nil {
			return "", err
		}
		return execute(ctx, dir, executable, s, s.Args...)
	}}
}

func build(ctx context.Context, dir, text string, optimize bool) ([]byte, error) {
	file, err := save(dir, text)
	if err != nil {
		return nil, err
	}
	var faults diag.List
	job := &driver.Job{Files: []string{file}, Optimize: optimize, Verify: true, Report: func(messages ...*diag.Message) {
		for _, m := range messages {
			if m.Severity == diag.Error {
				faults = append(faults, m)
			}
		}
	}}
	if folder := os.Getenv(cache.Variable); folder != "" { // the tests have made one
		job.Cache = cache.At(folder)
	}
	var program *driver.Compiled
	done := make(chan error, 1)
	go func() {
		var err error
		program, err = job.Compile()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, fmt.Errorf("the compiler hangs: %w", ctx.Err())
	case err := <-done:
		if faults != nil {
			return nil, faults
		} else if err != nil {
			return nil, err
		}
	}
	linker, err := toolchain.Tools{}.Linker()
	if err != nil {
		return nil, err
	}
	return program.Link(ctx, linker)
}

func execute(ctx context.Context, dir string, executable []byte, s Source, args ...string) (string, error) {
	path := filepath.Join(dir, "main")
	if err := os.WriteFile(path, executable, 0o700); err != nil {
		return "", err
	}
	return launch(ctx, dir, s, harness.Qemu, append([]string{path}, args...)...)
}

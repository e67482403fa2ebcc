// Package engine runs Forth source in each of the ways that must agree: on
// Gforth, in the build-time evaluator, as -O0 code, as optimized code, whole or in
// parts, and in the run-time interpreter. Source goes in, and what it printed comes out.
package engine

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// patience is far more than any test needs, so passing it means a hang.
const patience = 3 * time.Minute

// Source is a program and its input.
type Source struct {
	Text  string // is loaded as it stands
	Calls string // follows Text; only this part is sure to be run by the Evaluator
	Input string
	Args  []string
	Files map[string]string // lie in the working folder, from before the build
	Data  map[string]string // lie there too, but only once the program runs

	Timeout time.Duration // of the build and the run together, if the default is too long
}

func (s Source) String() string { return s.Text + s.Calls }

// Engine is one way to run Forth.
type Engine struct {
	Name string
	run  func(ctx context.Context, dir string, s Source) (string, error)
}

// Run returns what the source prints. It is an error if the build fails, or if
// the program does not end normally.
func (e *Engine) Run(s Source) (string, error) {
	dir, err := os.MkdirTemp("", "forthc-engine")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := saveAll(dir, s.Files); err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(context.Background(), cmp.Or(s.Timeout, patience))
	defer cancel()
	return e.run(ctx, dir, s)
}

// Rewriting returns an engine that changes each source, and then has e run it.
func (e *Engine) Rewriting(name string, rewrite func(Source) Source) *Engine {
	return &Engine{name, func(ctx context.Context, dir string, s Source) (string, error) {
		return e.run(ctx, dir, rewrite(s))
	}}
}

// Gforth is the gforth command. With one -e, what is left of its command line is the program's.
var Gforth = &Engine{"gforth", func(ctx context.Context, dir string, s Source) (string, error) {
	file, err := save(dir, s.String())
	if err != nil {
		return "", err
	}
	args := append([]string{"-m", "16M", "-e", "warnings off include " + filepath.Base(file) + " bye"}, s.Args...)
	return launch(ctx, dir, s, "gforth", args...)
}}

func save(dir, text string) (file string, err error) {
	file = filepath.Join(dir, "main.fs")
	return file, os.WriteFile(file, []byte(text), 0o600)
}

func saveAll(dir string, files map[string]string) error {
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			return err
		}
	}
	return nil
}

// launch runs a command in dir, with the input and the data of s.
func launch(ctx context.Context, dir string, s Source, name string, args ...string) (string, error) {
	if err := saveAll(dir, s.Data); err != nil {
		return "", err
	}
	return output(ctx, dir, s.Input, name, args...)
}

// output runs a command in dir, and kills it when the context ends.
func output(ctx context.Context, dir, input, name string, args ...string) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, strings.NewReader(input), &stdout, &stderr
	if err := cmd.Run(); err != nil {
		return stdout.String(), fmt.Errorf("%w\n%.2000s", err, stderr.String())
	}
	return stdout.String(), nil
}

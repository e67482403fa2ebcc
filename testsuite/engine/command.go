package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// ErrBuild is in the error of a Command whose build failed.
var ErrBuild = errors.New("the build failed")

// Command returns an engine that builds with a forthc executable, and is named after its flags.
// It keeps its last build, so a source that differs only in its input costs just the run.
func Command(forthc string, flags ...string) *Engine {
	var (
		lock       sync.Mutex
		last       Source
		executable []byte
	)
	build := func(ctx context.Context, dir, file string, s Source) (_ []byte, err error) {
		lock.Lock()
		defer lock.Unlock()
		if executable != nil && s.String() == last.String() && maps.Equal(s.Files, last.Files) {
			return executable, nil
		}
		args := slices.Concat([]string{"build", "--verify", "-o", "main", filepath.Base(file)}, flags)
		if _, err := output(ctx, dir, "", forthc, args...); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrBuild, err)
		}
		last = s
		executable, err = os.ReadFile(filepath.Join(dir, "main"))
		return executable, err
	}
	return &Engine{strings.Join(flags, " "), func(ctx context.Context, dir string, s Source) (string, error) {
		file, err := save(dir, s.String())
		if err != nil {
			return "", err
		}
		built, err := build(ctx, dir, file, s)
		if err != nil {
			return "", err
		}
		return execute(ctx, dir, built, s, s.Args...)
	}}
}

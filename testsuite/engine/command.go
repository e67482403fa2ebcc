package engine

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"forthc/testsuite/harness"
)

// ErrBuild is in the error of a Command whose build failed.
var ErrBuild = errors.New("the build failed")

// Command returns an engine that builds with a forthc executable, and is named after its flags.
func Command(forthc string, flags ...string) *Engine {
	return &Engine{strings.Join(flags, " "), func(ctx context.Context, dir string, s Source) (string, error) {
		file, err := save(dir, s.String())
		if err != nil {
			return "", err
		}
		args := slices.Concat([]string{"build", "--verify", "-o", "main", filepath.Base(file)}, flags)
		if _, err := output(ctx, dir, "", forthc, args...); err != nil {
			return "", fmt.Errorf("%w: %w", ErrBuild, err)
		}
		return output(ctx, dir, s.Input, harness.Qemu, append([]string{"./main"}, s.Args...)...)
	}}
}

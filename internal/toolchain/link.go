package toolchain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// The tools see these names and no folder, since they copy names into their output.
const (
	BulkName       = "forthc.bin" // bytes that the listing includes
	listingName    = "forthc.s"
	objectName     = "forthc.o"
	libraryName    = "library.o"
	executableName = "forthc.out"
)

// Linker is an assembler and a linker that were found.
type Linker struct{ as, ld command }

// Linker finds the tools that make an executable.
func (t Tools) Linker() (*Linker, error) {
	as, err := assembler().find(t.As)
	if err != nil {
		return nil, err
	}
	ld, err := linker().find(t.Ld)
	if err != nil {
		return nil, err
	}
	return &Linker{as: as, ld: ld}, nil
}

// Link assembles and links a listing. If a tool rejects it, the error is a *Failure.
func (l *Linker) Link(ctx context.Context, listing []byte, strip bool) ([]byte, error) {
	return l.LinkStreams(ctx, strip, nil, textOf(listing))
}

// LinkStreams is Link for a listing that write makes, along with the file BulkName.
// If library is not nil, it is an object file that is linked after that.
func (l *Linker) LinkStreams(ctx context.Context, strip bool, library []byte, write func(listing, bulk io.Writer) error) ([]byte, error) {
	return l.assemble(ctx, write, func(dir string) ([]byte, error) {
		args := linkerArgs(strip)
		if library != nil {
			if err := os.WriteFile(filepath.Join(dir, libraryName), library, 0o600); err != nil {
				return nil, err
			}
			args = append(args, libraryName)
		}
		if err := l.ld.run(ctx, dir, args); err != nil {
			return nil, err
		}
		return l.ld.output(dir, executableName, "executable")
	})
}

// Assemble returns the object file of a listing.
func (l *Linker) Assemble(ctx context.Context, listing []byte) ([]byte, error) {
	return l.assemble(ctx, textOf(listing), func(dir string) ([]byte, error) { return l.as.output(dir, objectName, "object file") })
}

// AssemblerIdentity returns bytes that change with the assembler: its command, and the size and time of its file.
func (l *Linker) AssemblerIdentity() []byte {
	identity := fmt.Appendf(nil, "%q", []string(l.as))
	if info, err := os.Stat(l.as[0]); err == nil {
		identity = fmt.Append(identity, info.Size(), info.ModTime().UnixNano())
	}
	return identity
}

// assemble makes an object file in a folder that lasts until next has returned.
func (l *Linker) assemble(ctx context.Context, write func(listing, bulk io.Writer) error, next func(dir string) ([]byte, error)) ([]byte, error) {
	dir, err := scratch()
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	if err := writeInputs(dir, write); err != nil {
		return nil, err
	}
	if err := l.as.run(ctx, dir, l.assemblerArgs()); err != nil {
		return nil, err
	}
	return next(dir)
}

// output returns a file that c should have written.
func (c command) output(dir, name, what string) ([]byte, error) {
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		return nil, fmt.Errorf("%s wrote no %s", c[0], what)
	}
	return data, nil
}

func textOf(listing []byte) func(text, bulk io.Writer) error {
	return func(text, _ io.Writer) error {
		_, err := text.Write(listing)
		return err
	}
}

func writeInputs(dir string, write func(listing, bulk io.Writer) error) error {
	listing, err := os.Create(filepath.Join(dir, listingName))
	if err != nil {
		return err
	}
	bulk, err := os.Create(filepath.Join(dir, BulkName))
	if err != nil {
		return errors.Join(err, listing.Close())
	}
	return cmp.Or(write(listing, bulk), listing.Close(), bulk.Close())
}

func (l *Linker) assemblerArgs() []string {
	files := []string{"-o", objectName, listingName}
	switch {
	case l.as.is("llvm-mc"):
		return append(files, "--triple=aarch64-linux-gnu", "--filetype=obj")
	case l.as.is("clang"):
		return append(files, "--target=aarch64-linux-gnu", "-c")
	case l.as.is("gcc"):
		return append(files, "-c")
	}
	return files
}

func linkerArgs(strip bool) []string {
	args := []string{
		"-static", "-z", "max-page-size=65536", "-z", "noexecstack", "-z", "norelro", "--build-id=none",
		"--fix-cortex-a53-843419", // early Cortex-A53s miscompute an ADRP at the end of a page
		"-o", executableName, objectName,
	}
	if strip {
		args = append(args, "-s")
	}
	return args
}

// Failure is what a tool said when it rejected its input.
type Failure struct {
	Tool   string
	Output string
}

func (f *Failure) Error() string {
	const mostLines = 10
	lines := strings.SplitN(strings.TrimSpace(f.Output), "\n", mostLines+1)
	return fmt.Sprintf("%s failed:\n%s", f.Tool, strings.Join(lines[:min(len(lines), mostLines)], "\n"))
}

func (c command) run(ctx context.Context, dir string, args []string) error {
	cmd := exec.CommandContext(ctx, c[0], slices.Concat(c[1:], args)...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "LC_ALL=C") // Complaints reads the messages
	cmd.WaitDelay = time.Second
	output, err := cmd.CombinedOutput()
	var exit *exec.ExitError
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.As(err, &exit) && len(output) > 0:
		return &Failure{Tool: filepath.Base(c[0]), Output: string(output)}
	}
	return fmt.Errorf("%s failed: %w", c[0], err)
}

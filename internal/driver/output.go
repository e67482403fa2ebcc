package driver

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// forthExtensions mark a file as source, even if this build does not read it.
var forthExtensions = []string{".fs", ".fth", ".4th", ".f", ".fr", ".frt", ".forth", ".gforth", ".4"}

// Content writes what a file is to hold, which need not be in memory.
type Content func(io.Writer) error

// Bytes returns the Content that is data.
func Bytes(data []byte) Content {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// Output is a file to write.
type Output struct {
	Path string
	Data Content
	Mode fs.FileMode // before the umask
}

// IsStream reports whether the output goes to standard output, a pipe or a device.
func (o Output) IsStream() bool {
	info, err := os.Stat(o.Path)
	return o.Path == Stdio || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// Write puts all the outputs in place or, as far as a file system allows, none.
// It refuses to replace Forth source.
func Write(sources []string, outputs ...Output) error {
	var steps []*staged
	defer func() {
		for _, s := range steps {
			s.discard()
		}
	}()
	for _, out := range outputs {
		if isSource(out.Path, sources) {
			return Usagef("choose another name for the output", "refusing to overwrite the source file %s", out.Path)
		}
		s, err := prepare(out)
		if err != nil {
			return Usagef("", "cannot write %s: %v", out.Path, cause(err))
		}
		twice := slices.ContainsFunc(steps, func(other *staged) bool { return s.temporary != "" && other.target == s.target })
		steps = append(steps, s)
		if twice {
			return Usagef("", "two outputs have the name %s", out.Path)
		}
	}
	for _, s := range steps {
		if err := s.commit(); err != nil {
			return Usagef("", "cannot write %s: %v", s.Path, cause(err))
		}
	}
	return nil
}

func isSource(path string, sources []string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	target, _ := filepath.EvalSymlinks(path)
	if slices.Contains(forthExtensions, strings.ToLower(filepath.Ext(target))) && !replaceable(path) {
		return true
	}
	return slices.ContainsFunc(sources, func(name string) bool {
		other, err := os.Stat(name)
		return err == nil && os.SameFile(info, other)
	})
}

// staged is an output that waits beside its target. One for a stream or a
// device has no temporary file: a rename would replace /dev/null itself.
type staged struct {
	Output
	target, temporary string
}

func prepare(out Output) (*staged, error) {
	s := &staged{Output: out, target: out.Path}
	info, err := os.Stat(out.Path)
	switch {
	case out.IsStream():
		return s, nil
	case err == nil && info.IsDir():
		return nil, errors.New("it is a folder")
	case err == nil:
		s.target, err = filepath.EvalSymlinks(out.Path)
		if err != nil {
			return nil, err
		}
	}
	s.temporary = filepath.Join(filepath.Dir(s.target), fmt.Sprintf(".forthc-%016x", rand.Uint64()))
	if s.target, err = filepath.Abs(s.target); err == nil {
		err = writeFile(s.temporary, os.O_CREATE|os.O_EXCL, out)
	}
	if err != nil {
		s.discard()
		return nil, err
	}
	return s, nil
}

func (s *staged) commit() error {
	switch {
	case s.Path == Stdio:
		return s.Data(os.Stdout)
	case s.temporary == "":
		return writeFile(s.Path, 0, s.Output)
	}
	return os.Rename(s.temporary, s.target)
}

func (s *staged) discard() { _ = os.Remove(s.temporary) }

func writeFile(path string, flags int, out Output) error {
	f, err := os.OpenFile(path, os.O_WRONLY|flags, out.Mode)
	if err != nil {
		return err
	}
	err = out.Data(f)
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	return err
}

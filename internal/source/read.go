package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
)

// MaxSize is the most bytes that a source file may have.
const MaxSize = 32 << 20

// ReadError says why a file cannot be used as source.
type ReadError struct {
	Name string
	Err  error
}

func (e *ReadError) Error() string { return fmt.Sprintf("cannot read %s: %v", e.Name, e.Err) }

func (e *ReadError) Unwrap() error { return e.Err }

// Read loads and decodes the named file. Its errors are of type *ReadError,
// and match fs.ErrNotExist if there is no such file.
func Read(name string) (*File, error) {
	// Without O_NONBLOCK, opening a named pipe waits until something writes to it.
	f, err := os.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK|syscall.O_NOCTTY, 0)
	if err != nil {
		return nil, readError(name, err)
	}
	defer f.Close()
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, readError(name, err)
	case info.IsDir():
		return nil, readError(name, errors.New("it is a folder (a directory), not a source file"))
	case info.Mode()&fs.ModeDevice != 0 && !isNull(info):
		return nil, readError(name, errors.New("it is a device, not a source file"))
	}
	file, err := ReadFrom(name, f)
	if err == nil && len(file.Text) == 0 && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil, readError(name, errors.New("it is a pipe that nothing writes to"))
	}
	return file, err
}

// ReadFrom is like Read for a stream, such as standard input.
func ReadFrom(name string, r io.Reader) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return nil, readError(name, err)
	}
	return Decode(name, data)
}

func isNull(info fs.FileInfo) bool {
	null, err := os.Stat(os.DevNull)
	return err == nil && os.SameFile(info, null)
}

func readError(name string, err error) error {
	var path *fs.PathError
	if errors.As(err, &path) {
		err = path.Err
	}
	return &ReadError{Name: name, Err: err}
}

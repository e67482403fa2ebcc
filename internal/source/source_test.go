package source

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ name, data, want string }{
		{"empty", "", ""},
		{"byte-order mark", "\ufeff1 .", "1 ."},
		{"line ends", "a\r\nb\rc\n\r\n", "a\nb\nc\n\n"},
		{"Ctrl-Z", "a\r\n\x1a\x1a\r\n", "a\n"},
		{"Latin-1 stays", ".\" caf\xe9\"", ".\" caf\xe9\""},
		{"UTF-16LE", "\xff\xfea\x00\xe9\x00\r\x00\n\x00\x3d\xd8\x00\xde", "aé\n😀"},
		{"UTF-16BE", "\xfe\xff\x00a\x00\xe9", "aé"},
		{"UTF-16LE unmarked", "1\x00 \x00.\x00", "1 ."},
		{"UTF-16BE unmarked", "\x001\x00 \x00.", "1 ."},
		{"UTF-32LE", "\xff\xfe\x00\x00a\x00\x00\x00", "a"},
		{"one stray NUL", "1 \x00 . cr", "1 \x00 . cr"},
		{"escape sequences", ".\" \x1b[1m\x1b[0m\a\"", ".\" \x1b[1m\x1b[0m\a\""},
	} {
		file, err := Decode(c.name, []byte(c.data))
		if err != nil {
			t.Error(err)
		} else if string(file.Text) != c.want {
			t.Errorf("%s: got %q, want %q", c.name, file.Text, c.want)
		}
	}
}

func TestReadRefusesWhatIsNotSource(t *testing.T) {
	dir := t.TempDir()
	pipe, large := filepath.Join(dir, "pipe"), filepath.Join(dir, "large")
	self, err := os.Executable()
	if err := errors.Join(err, syscall.Mkfifo(pipe, 0o600), os.WriteFile(large, bytes.Repeat([]byte(" "), MaxSize+1), 0o600)); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{dir: "folder", pipe: "pipe that", large: "32 MiB", self: "binary", "/dev/zero": "device"} {
		if _, err := Read(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
	if _, err := Read(filepath.Join(dir, "absent")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gave %v", err)
	}
	if _, err := Read(os.DevNull); err != nil {
		t.Error(err)
	}
}

func TestPos(t *testing.T) {
	file := &File{Name: "a.fs", Text: []byte("x\né y\n")}
	for offset, want := range map[int]string{0: "a.fs:1:1", 1: "a.fs:1:2", 2: "a.fs:2:1", 5: "a.fs:2:3", 7: "a.fs:3:1"} {
		if got := (Pos{file, offset}).String(); got != want {
			t.Errorf("offset %d: got %s, want %s", offset, got, want)
		}
	}
}

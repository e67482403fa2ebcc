package driver

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/ir"
)

// checkFiles tells a mistyped command from a faulty program.
func (j *Job) checkFiles() error {
	if len(j.Files) == 0 {
		return Usagef("name a file, or - for standard input", "no source file")
	}
	for _, name := range j.Files {
		if _, err := os.Stat(name); err != nil && name != Stdio {
			return &source.ReadError{Name: name, Err: cause(err)}
		}
	}
	return nil
}

// cause strips the operation and the path from an error of the file system.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}

// Sources returns the files on disk that the program was made of.
func (c *Compiled) Sources() []string { return sources(c.program) }

func sources(program *ir.Program) []string {
	var names []string
	for _, f := range program.Files {
		if f.Library || slices.Contains(names, f.Name) {
			continue
		}
		if info, err := os.Stat(f.Name); err == nil && info.Mode().IsRegular() {
			names = append(names, f.Name)
		}
	}
	return names
}

// ExecutablePath returns where to write the executable. With no -o, or with a
// folder, it is named after the first file, and replaces only an executable.
func (j *Job) ExecutablePath(output string) (string, error) {
	if info, err := os.Stat(output); output != "" && (err != nil || !info.IsDir()) {
		return output, nil
	}
	name := filepath.Base(j.Files[0])
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	switch {
	case j.Files[0] == Stdio:
		stem = "a.out"
	case stem == "" || stem == name || stem == Stdio:
		stem = name + ".out"
	}
	path := filepath.Join(output, stem)
	switch {
	case replaceable(path):
		return path, nil
	case replaceable(path + ".out"):
		text := fmt.Sprintf("%s exists and is not an executable, so the output is %[1]s.out", path)
		j.Report(&diag.Message{Severity: diag.Note, Text: text})
		return path + ".out", nil
	}
	return "", Usagef("name the output with -o", "%s exists and is not an executable", path)
}

// replaceable reports whether path is free, or holds what a linker wrote.
func replaceable(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return err != nil
	}
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	magic, _ := io.ReadAll(io.LimitReader(f, 4))
	return len(magic) == 0 || string(magic) == "\x7fELF"
}

var makeEscaper = strings.NewReplacer(" ", `\ `, "#", `\#`, "$", "$$", ":", `\:`)

// Depfile returns a rule for Make or Ninja that makes target depend on the
// sources. Included files get empty rules, so that deleting one is no error.
func (j *Job) Depfile(target string, sources []string) ([]byte, error) {
	if strings.ContainsAny(target+strings.Join(sources, ""), "\n\t") {
		return nil, Usagef("", "--depfile cannot express a file name with a tab or a line break")
	}
	var text bytes.Buffer
	text.WriteString(makeEscaper.Replace(target) + ":")
	for _, name := range sources {
		text.WriteString(" \\\n  " + makeEscaper.Replace(name))
	}
	text.WriteString("\n")
	for _, name := range sources {
		if !slices.Contains(j.Files, name) {
			text.WriteString("\n" + makeEscaper.Replace(name) + ":\n")
		}
	}
	return text.Bytes(), nil
}

// Package toolchain finds and runs the assembler, the linker and qemu.
//
// A listing in GNU-as text goes in, and the bytes of a static executable come
// out. They depend on the listing and the tools alone: not on the folder or the
// time. Whatever happens, no temporary file stays behind.
package toolchain

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// Tools names the programs to use. Each is a command, which may have arguments
// after it; one that is empty is looked for.
type Tools struct{ As, Ld, Qemu string }

// native says that this machine runs what the compiler builds.
const native = runtime.GOOS == "linux" && runtime.GOARCH == "arm64"

// role is a job that one of several programs can do.
type role struct {
	title      string
	flag       string
	candidates []string // best first
	advice     string
}

// The prefixes under which distributions and Homebrew install the GNU cross tools.
var crossPrefixes = []string{"aarch64-linux-gnu-", "aarch64-unknown-linux-gnu-", "aarch64-suse-linux-", "aarch64-linux-musl-"}

// Debian puts LLVM's version after each tool's name.
const oldestLLVM, newestLLVM = 13, 30

func binutil(name string, llvm ...string) []string {
	var names []string
	for _, prefix := range crossPrefixes {
		names = append(names, prefix+name)
	}
	if native {
		names = append(names, name)
	}
	for _, tool := range llvm {
		names = append(names, tool)
		for version := newestLLVM; version >= oldestLLVM; version-- {
			names = append(names, fmt.Sprintf("%s-%d", tool, version))
		}
	}
	return names
}

func binutilsAdvice() string {
	switch {
	case runtime.GOOS == "darwin":
		return "run `xcode-select --install` and `brew install lld`"
	case native:
		return "install the package binutils"
	}
	return "install the package binutils-aarch64-linux-gnu (or llvm and lld)"
}

func assembler() role {
	return role{"an assembler for ARM64", "as", binutil("as", "llvm-mc", "clang"), binutilsAdvice()}
}

func linker() role {
	return role{"a linker for ARM64", "ld", binutil("ld", "ld.lld"), binutilsAdvice()}
}

func emulator() role {
	advice := "install the package qemu-user"
	if runtime.GOOS != "linux" {
		advice = "only Linux can run the program: use `forthc build`, and run the result in a container"
	}
	return role{"qemu-aarch64", "qemu", []string{"qemu-aarch64", "qemu-aarch64-static"}, advice}
}

// MissingError says that a tool is not installed.
type MissingError struct {
	Tool   string
	Advice string
}

func (e *MissingError) Error() string { return "cannot find " + e.Tool }

// command is a program's absolute path, and its first arguments.
type command []string

// is reports whether the program's file name holds name.
func (c command) is(name string) bool { return strings.Contains(filepath.Base(c[0]), name) }

// find returns the chosen command, or else the best one that is installed.
func (r role) find(chosen string) (command, error) {
	override := fmt.Sprintf("--%s or FORTHC_%s", r.flag, strings.ToUpper(r.flag))
	if words := strings.Fields(chosen); len(words) > 0 {
		if path, ok := lookPath(chosen); ok { // a path may have blanks in it
			return command{path}, nil
		}
		if path, ok := lookPath(words[0]); ok {
			return append(command{path}, words[1:]...), nil
		}
		return nil, &MissingError{Tool: words[0], Advice: "it was named by " + override}
	}
	for _, name := range r.candidates {
		if path, ok := lookPath(name); ok {
			return command{path}, nil
		}
	}
	return nil, &MissingError{Tool: r.title, Advice: r.advice + ", or name a command with " + override}
}

func lookPath(name string) (string, bool) {
	path, err := exec.LookPath(name)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	return path, err == nil
}

// scratch makes a private temporary folder.
func scratch() (string, error) {
	dir, err := os.MkdirTemp("", "forthc-")
	if err != nil {
		return "", fmt.Errorf("cannot make a temporary folder (TMPDIR says where): %w", err)
	}
	return filepath.Abs(dir)
}

package toolchain

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
)

// Runner runs executables: by themselves on ARM64 Linux, and elsewhere under qemu.
type Runner struct{ qemu command }

// Runner finds what it takes to run an executable.
func (t Tools) Runner() (*Runner, error) {
	if native && t.Qemu == "" {
		return &Runner{}, nil
	}
	qemu, err := emulator().find(t.Qemu)
	return &Runner{qemu: qemu}, err
}

// Command returns the command that runs the executable at path. The program's own name is argv[0].
func (r *Runner) Command(path string, argv []string) *exec.Cmd {
	if r.qemu == nil {
		return &exec.Cmd{Path: path, Args: argv}
	}
	args := slices.Clone(r.qemu[1:])
	if r.qemu.is("qemu") {
		args = append(args, "-0", argv[0])
	}
	return exec.Command(r.qemu[0], slices.Concat(args, []string{path}, argv[1:])...)
}

// Run runs an executable on the streams of this process, sends it the signals
// that arrive meanwhile, and returns how it ended.
func (r *Runner) Run(executable []byte, argv []string, signals <-chan os.Signal) (syscall.WaitStatus, error) {
	dir, err := scratch()
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, executableName)
	if err := os.WriteFile(path, executable, 0o700); err != nil {
		return 0, err
	}

	cmd := r.Command(path, argv)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	cmd.SysProcAttr = diesWithParent()
	runtime.LockOSThread() // the parent that counts is the thread
	defer runtime.UnlockOSThread()
	if err := cmd.Start(); err != nil {
		return 0, fmt.Errorf("cannot start the program: %w", err)
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case s := <-signals:
			_ = cmd.Process.Signal(s) // it may have just ended
		case err := <-done:
			var exit *exec.ExitError
			if err != nil && !errors.As(err, &exit) {
				return 0, err
			}
			return cmd.ProcessState.Sys().(syscall.WaitStatus), nil
		}
	}
}

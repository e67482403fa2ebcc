package toolchain

import "syscall"

// diesWithParent keeps a program from running on after the compiler is killed.
func diesWithParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }

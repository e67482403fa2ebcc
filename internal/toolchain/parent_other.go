//go:build !linux

package toolchain

import "syscall"

func diesWithParent() *syscall.SysProcAttr { return nil }

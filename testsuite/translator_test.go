package testsuite

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"github.com/google/go-cmp/cmp"

	"forthc/testsuite/harness"
)

// refuseExecutablePages has the kernel refuse, to the commands that t runs, to make a block of 64 KiB
// readable and not writable. That is what qemu asks of its host when its guest asks for executable pages.
func refuseExecutablePages(t *testing.T) {
	const (
		load, jumpIfEqual = syscall.BPF_LD | syscall.BPF_W | syscall.BPF_ABS, syscall.BPF_JMP | syscall.BPF_JEQ
		number, length    = 0, 24 // offsets in seccomp_data
		rights            = 32
		allow, fail       = 0x7fff0000, 0x50000
		noNewPrivileges   = 38
		filterMode        = 2
	)
	filter := []syscall.SockFilter{
		{Code: load, K: number}, {Code: jumpIfEqual, K: syscall.SYS_MPROTECT, Jf: 5},
		{Code: load, K: length}, {Code: jumpIfEqual, K: 64 << 10, Jf: 3},
		{Code: load, K: rights}, {Code: jumpIfEqual, K: syscall.PROT_READ, Jf: 1},
		{Code: syscall.BPF_RET, K: fail | uint32(syscall.EACCES)},
		{Code: syscall.BPF_RET, K: allow},
	}
	program := syscall.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	runtime.LockOSThread() // the filter is this thread's, which ends with the test
	_, _, err := syscall.RawSyscall6(syscall.SYS_PRCTL, noNewPrivileges, 1, 0, 0, 0, 0)
	if err == 0 {
		_, _, err = syscall.RawSyscall(syscall.SYS_PRCTL, syscall.PR_SET_SECCOMP, filterMode, uintptr(unsafe.Pointer(&program)))
	}
	if err != 0 {
		t.Fatalf("cannot install a seccomp filter: %v", err)
	}
}

// inEachMode runs test where definitions become machine code, and where they stay threaded code.
func inEachMode(t *testing.T, name string, test func(f *harness.Folder, threaded bool)) {
	t.Run(name+"/machine", func(t *testing.T) { test(harness.NewFolder(t), false) })
	t.Run(name+"/threaded", func(t *testing.T) {
		refuseExecutablePages(t)
		test(harness.NewFolder(t), true)
	})
}

// interpretTests has an interpreter, which the command runs, load a file of T{ ... -> ... }T tests.
func interpretTests(f *harness.Folder, path string, command ...string) {
	f.Write("all.fs", "require test/ttester.fs\ns\" "+path+"\" included\ndecimal\n"+wrongTest+"\n")
	if diff := cmp.Diff("INCORRECT RESULT: "+wrongTest+"\n", f.Run(harness.Qemu, append(command, "all.fs")...)); diff != "" {
		f.T.Errorf("(-want +got):\n%s", diff)
	}
}

// The files of translator/ are word tests that only the run-time interpreter reads.
func TestTranslator(t *testing.T) {
	interpreter := buildInterpreter(t)
	for _, path := range harness.Glob(t, "translator/*.fs") {
		inEachMode(t, harness.Stem(path), func(f *harness.Folder, _ bool) { interpretTests(f, path, interpreter) })
	}
	control := harness.Glob(t, "translator/control.fs")[0]
	for _, pages := range []string{"16384", "65536"} {
		t.Run(pages, func(t *testing.T) {
			interpretTests(harness.NewFolder(t), control, "-cpu", "cortex-a53", "-p", pages, interpreter)
		})
	}
	t.Run("O0", func(t *testing.T) { interpretTests(harness.NewFolder(t), control, buildInterpreter(t, "-O0")) })
}

// The maps are read by a word that is running, and that has just made another.
func TestNoPageIsWritableAndExecutable(t *testing.T) {
	const source = `: maps s" /proc/self/maps" r/o open-file throw slurp-fid type ;
		: show s" :noname ;" evaluate >body hex . cr maps ;  show`
	interpreter := buildInterpreter(t)
	inEachMode(t, "maps", func(f *harness.Folder, threaded bool) {
		f.Write("main.fs", source)
		first, maps, _ := strings.Cut(f.Run(harness.Qemu, interpreter, "main.fs"), " \n")
		code, err := strconv.ParseUint(first, 16, 64)
		if err != nil {
			f.T.Fatal(err)
		}
		got, want := "", map[bool]string{false: "r-xp", true: "rw-p"}[threaded]
		for line := range strings.Lines(maps) {
			var start, end uint64
			var rights string
			if _, err := fmt.Sscanf(line, "%x-%x %s", &start, &end, &rights); err != nil || strings.Contains(rights, "wx") {
				f.T.Errorf("a mapping is %s", line)
			}
			if start <= code && code < end {
				got = rights
			}
		}
		if got != want {
			f.T.Errorf("the code at %x is %q, want %q:\n%s", code, got, want, maps)
		}
	})
}

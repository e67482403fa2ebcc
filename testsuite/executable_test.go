package testsuite

import (
	"debug/elf"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"forthc/testsuite/harness"
)

const tourOutput = "4 7 2.5 -9 -5 xmoved\n"

var toolchains = map[string][]string{
	"GNU":  nil,
	"LLVM": {"--as", "llvm-mc", "--ld", "ld.lld"},
}

func buildTour(f *harness.Folder, flags ...string) {
	f.Write("tour.fs", harness.Read(f.T, "tour.fs"))
	f.Build(append(flags, "tour.fs")...)
}

func expectTour(f *harness.Folder, qemuFlags ...string) {
	f.T.Helper()
	if got := f.Run(harness.Qemu, append(qemuFlags, "./main")...); got != tourOutput {
		f.T.Errorf("under qemu %v: got %q, want %q", qemuFlags, got, tourOutput)
	}
}

func TestExecutablesSuitEveryMachine(t *testing.T) {
	for name, tools := range toolchains {
		harness.AtEachLevel(t, name, func(f *harness.Folder, level string) {
			buildTour(f, append([]string{level}, tools...)...)
			for _, pageSize := range []string{"4096", "16384", "65536"} {
				expectTour(f, "-p", pageSize, "-cpu", "cortex-a53")
			}
			expectSafeSegments(f)
		})
	}
}

func expectSafeSegments(f *harness.Folder) {
	file, err := elf.Open(filepath.Join(f.Path, "main"))
	if err != nil {
		f.T.Fatal(err)
	}
	defer file.Close()
	const page = 64 << 10
	stackMarked, free := false, uint64(0)
	for _, p := range file.Progs {
		switch {
		case p.Flags&elf.PF_W != 0 && p.Flags&elf.PF_X != 0:
			f.T.Errorf("%v is writable and executable", p.Type)
		case p.Type == elf.PT_INTERP || p.Type == elf.PT_DYNAMIC:
			f.T.Errorf("it is not static: it has %v", p.Type)
		case p.Type == elf.PT_GNU_STACK:
			stackMarked = p.Flags&elf.PF_X == 0
		case p.Type == elf.PT_LOAD:
			if p.Vaddr%page != p.Off%page || p.Vaddr < free {
				f.T.Errorf("the segment at %#x does not suit pages of 64 KiB", p.Vaddr)
			}
			free = (p.Vaddr + p.Memsz + page - 1) &^ (page - 1)
		}
	}
	if !stackMarked {
		f.T.Error("the stack is not marked as data")
	}
	if calls := f.Try(harness.Qemu, "-strace", "./main").Stderr; !strings.Contains(calls, "mmap") || strings.Contains(calls, "PROT_EXEC") {
		f.T.Errorf("it must map memory, and none of it executable:\n%s", calls)
	}
}

func TestBuildsAreReproducible(t *testing.T) {
	for name, tools := range toolchains {
		for _, flag := range []string{"-O2", "-g", "--strip"} {
			t.Run(name+flag, func(t *testing.T) {
				t.Parallel()
				first, second := harness.NewFolder(t), harness.NewFolder(t)
				buildTour(first, append([]string{flag}, tools...)...)
				expectTour(first)
				second.Write("tour.fs", first.Read("tour.fs"))
				second.Run("env", append([]string{"GOMAXPROCS=7", "TZ=Asia/Tokyo", "forthc", "build", flag, "-o", "other", "tour.fs"}, tools...)...)
				if first.Read("main") != second.Read("other") {
					t.Error("two builds differ")
				}
			})
		}
	}
}

func TestParallelBuildsDoNotCollide(t *testing.T) {
	t.Parallel()
	f := harness.NewFolder(t)
	got := f.Run("sh", "-ec", `mkdir tmp; export TMPDIR=tmp
		for n in 1 2 3; do
			echo "$n ." | forthc build -o own$n - & echo "0 ." | forthc build -o same - &
		done; wait
		for program in own1 own2 own3 same; do qemu-aarch64 $program; done; rmdir tmp; ls -A`)
	if want := "1 2 3 0 own1\nown2\nown3\nsame\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnInterruptLeavesNothing(t *testing.T) {
	// Each stand-in for a tool sends the signal to forthc, and then takes its time.
	for _, args := range [][]string{{"build", "--as"}, {"build", "--ld"}, {"run", "--qemu"}} {
		t.Run(args[1], func(t *testing.T) {
			t.Parallel()
			f := harness.NewFolder(t)
			f.Write("work/p.fs", "1 .")
			f.Write("tool.sh", "kill -TERM $PPID; exec sleep 1000")
			work := filepath.Join(f.Path, "work")
			got := f.Try("env", "-C", work, "TMPDIR="+work, "forthc", args[0], args[1], "sh "+filepath.Join(f.Path, "tool.sh"), "p.fs")
			if left, _ := os.ReadDir(work); got != (harness.Result{Status: -1}) || len(left) != 1 {
				t.Errorf("got %+v, and the folder holds %v", got, left)
			}
		})
	}
}

package main

import (
	"bytes"
	"cmp"
	"context"
	"debug/elf"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

const (
	qemu    = "qemu-aarch64"
	gcc     = "aarch64-linux-gnu-gcc"
	objdump = "aarch64-linux-gnu-objdump"

	timeLimit = 5 * time.Minute // for one command
)

// lab holds the tools of one run.
type lab struct {
	scratch string
	forthc  string
	plugin  string
	mca     bool // llvm-mca is there, and wanted

	repeats, builds int // a time is the least of so many runs

	gforth []string // qemu's arguments, or nil
}

// sample is what one contender made of one program.
type sample struct {
	output       []byte
	instructions float64
	cycles       float64
	run, build   timing
	size         int64
}

// timing is what a command took, with its children.
type timing struct{ wall, cpu time.Duration }

// result compares the contenders on one program.
type result struct {
	name                string
	forthc, gcc, gforth sample
}

func newLab(scratch string, o options) (*lab, error) {
	l := &lab{scratch: scratch, forthc: o.forthc, builds: 1}
	if l.forthc == "" {
		l.forthc = l.path("forthc")
		if _, err := execute("go", "build", "-o", l.forthc, "forthc/cmd/forthc"); err != nil {
			return nil, err
		}
	}
	if err := l.buildPlugin(); err != nil || o.quick || o.profile {
		return l, err
	}
	l.repeats, l.builds = 5, 3
	_, err := exec.LookPath(mca)
	l.mca = err == nil
	l.gforth = findGforth(o.gforth)
	return l, nil
}

func (l *lab) path(name string) string { return filepath.Join(l.scratch, name) }

// findGforth returns the arguments with which qemu runs the ARM64 gforth-fast under root.
func findGforth(root string) []string {
	engine := filepath.Join(root, "usr/bin/gforth-fast")
	images, _ := filepath.Glob(filepath.Join(root, "usr/lib/aarch64-linux-gnu/gforth/*/gforth.fi"))
	file, err := elf.Open(engine)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	if file.Machine != elf.EM_AARCH64 || len(images) == 0 {
		return nil
	}
	return []string{"-L", root, engine, "-i", images[0], "-m", "32M"}
}

// forthcCommand and gccCommand build source into program.
func (l *lab) forthcCommand(source, program string, flags ...string) []string {
	return slices.Concat([]string{l.forthc, "build", "-o", program}, flags, []string{source})
}

func gccCommand(source, program string, flags ...string) []string {
	// Forth rounds after each operation, so the twin may not fuse them.
	return slices.Concat([]string{gcc, "-O2", "-ffp-contract=off", "-static", "-o", program}, flags, []string{source, "-lm"})
}

// compare measures source and its twin, both stripped, and checks that they print the same.
func (l *lab) compare(source string) (result, error) {
	r := result{name: nameOf(source)}
	program := l.path("program")
	var err error
	if r.forthc, err = l.measure(program, l.forthcCommand(source, program, "--strip")); err != nil {
		return r, fmt.Errorf("%s: %w", r.name, err)
	}
	if r.gcc, err = l.measure(program, gccCommand(twinOf(source), program, "-s")); err != nil {
		return r, fmt.Errorf("the twin of %s: %w", r.name, err)
	}
	if !bytes.Equal(r.forthc.output, r.gcc.output) {
		return r, fmt.Errorf("%s printed %.200q, and its twin %.200q", r.name, r.forthc.output, r.gcc.output)
	}
	if l.gforth == nil {
		return r, nil
	}
	if r.gforth, _, err = l.observe(1, slices.Concat(l.gforth, []string{source, "-e", "bye"})...); err != nil {
		return r, err
	}
	if !bytes.Equal(r.gforth.output, r.gcc.output) {
		return r, fmt.Errorf("%s printed %.200q in Gforth, and its twin %.200q", r.name, r.gforth.output, r.gcc.output)
	}
	return r, nil
}

func (l *lab) measure(program string, build []string) (sample, error) {
	buildTime, err := leastTime(l.builds, build...)
	if err != nil {
		return sample{}, err
	}
	info, err := os.Stat(program)
	if err != nil {
		return sample{}, err
	}
	s, blocks, err := l.observe(l.repeats, program)
	s.build, s.size = buildTime, info.Size()
	if err == nil && l.mca {
		s.cycles, err = l.estimateCycles(program, blocks)
	}
	return s, err
}

// observe runs qemu with args: once to count, and then without the plugin for the time.
func (l *lab) observe(repeats int, args ...string) (s sample, blocks []block, err error) {
	if s.output, blocks, err = l.count(args...); err != nil {
		return s, nil, err
	}
	s.instructions = float64(executed(blocks))
	s.run, err = leastTime(repeats, append([]string{qemu}, args...)...)
	return s, blocks, err
}

func leastTime(repeats int, command ...string) (timing, error) {
	var least timing
	for range repeats {
		start := time.Now()
		_, state, err := executeWithState(command)
		if err != nil {
			return least, err
		}
		wall, cpu := time.Since(start), state.UserTime()+state.SystemTime()
		least = timing{min(cmp.Or(least.wall, wall), wall), min(cmp.Or(least.cpu, cpu), cpu)}
	}
	return least, nil
}

// execute returns what a command prints.
func execute(command ...string) ([]byte, error) {
	out, _, err := executeWithState(command)
	return out, err
}

func executeWithState(command []string) ([]byte, *os.ProcessState, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeLimit)
	defer cancel()
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	var complaints bytes.Buffer
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		return nil, nil, fmt.Errorf("%v: %w\n%s", cmd, err, &complaints)
	}
	return out, cmd.ProcessState, nil
}

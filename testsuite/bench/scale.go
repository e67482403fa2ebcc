package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"
)

// manyWords returns a source of about that many lines, and what it prints.
// Every word in it is reachable, and works on a value that the build cannot know.
func manyWords(lines int) (source, output string) {
	var b strings.Builder
	x := 1
	b.WriteString("variable x  argc @ x !\n")
	for n := range lines / 5 {
		fmt.Fprintf(&b, ": mix%d ( x -- x' )  dup 1 and if %d + else 2/ then ;\n", n, n)
		fmt.Fprintf(&b, ": step%d { x -- x' }\n  x 3 and 0 ?do\n    x 3 * mix%d $ffff and to x  loop x 1+ ;\n", n, n)
		fmt.Fprintf(&b, "x @ step%d x !\n", n)
		for range x & 3 {
			if x *= 3; x&1 != 0 {
				x += n
			} else {
				x >>= 1
			}
			x &= 0xffff
		}
		x++
	}
	return b.String() + "x @ . cr\n", fmt.Sprintln(x, "")
}

// longWord returns one definition of about that many words, and what it prints.
func longWord(words int) (source, output string) {
	var b strings.Builder
	x := int64(1)
	b.WriteString(": long ( x -- x' )\n")
	for n := range int64(words / 10) {
		fmt.Fprintf(&b, "  dup 7 rshift xor %d + 31 * $ffffff and\n", n)
		x = ((x ^ x>>7) + n) * 31 & 0xffffff
	}
	return b.String() + ";\nargc @ long . cr\n", fmt.Sprintln(x, "")
}

// scaling tabulates the time and memory that large sources take to build.
func (l *lab) scaling() (string, error) {
	t := table{{"Source", "Build, s", "CPU, s", "Peak memory, MiB"}}
	for _, c := range []struct {
		title    string
		generate func(int) (string, string)
		size     int
	}{
		{"2,000 lines", manyWords, 2_000},
		{"20,000 lines", manyWords, 20_000},
		{"One definition of 200,000 words", longWord, 200_000},
	} {
		spent, memory, err := l.buildLarge(c.generate(c.size))
		if err != nil {
			return "", fmt.Errorf("%s: %w", c.title, err)
		}
		t = append(t, []string{c.title, fmt.Sprintf("%.2f", spent.wall.Seconds()), fmt.Sprintf("%.2f", spent.cpu.Seconds()), fmt.Sprint(memory >> 20)})
	}
	return t.String(), nil
}

func (l *lab) buildLarge(text, want string) (spent timing, memory int64, err error) {
	source, program := l.path("large.fs"), l.path("program")
	if err := os.WriteFile(source, []byte(text), 0o600); err != nil {
		return spent, 0, err
	}
	build := l.forthcCommand(source, program)
	_, state, err := executeWithState(build)
	if err != nil {
		return spent, 0, err
	}
	if got, err := execute(qemu, program); err != nil {
		return spent, 0, err
	} else if string(got) != want {
		return spent, 0, fmt.Errorf("it printed %q, want %q", got, want)
	}
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		memory = usage.Maxrss
	}
	if runtime.GOOS == "linux" {
		memory <<= 10
	}
	spent, err = leastTime(l.builds, build...)
	return spent, memory, err
}

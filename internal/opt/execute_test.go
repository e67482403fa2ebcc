package opt

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"forthc/emit/arm64"
	"forthc/internal/lower"
	"forthc/internal/stage"
	"forthc/internal/toolchain"
)

// grid defines TRY-ALL, which makes a word that prints a digest of what another gives for many pairs of operands.
const grid = `
create operands
  0 , 1 , 2 , 3 , 5 , 8 , 13 , 63 , 64 , 255 , 1000 , -1 , -2 , -7 , -256 , $100000001 , $123456789abcdef ,
  $7fffffffffffffff , $7ffffffffffffffb , $8000000000000000 , $8000000000000003 ,
: operand ( i -- x ) argc @ 1- + cells operands + @ ; noinline
: digest ( sum x -- sum ) xor $100000001b3 * dup 29 rshift xor ; noinline
: try-all ( "word" -- )
  >in @ parse-name postpone sliteral >in ! ]] type space 0 21 0 do 21 0 do j operand i operand [[
  ' compile, ]] digest loop loop . cr [[ ; immediate
`

// execute builds text, runs it as ARM64 code and returns what it prints.
func execute(t *testing.T, text string, optimize bool) string {
	t.Helper()
	p, messages := stage.LoadText(text, stage.Options{Private: true, Fold: optimize})
	if p == nil {
		t.Fatal(messages)
	}
	m, messages := lower.Program(p, lower.Options{Optimize: optimize})
	if m == nil {
		t.Fatal(messages)
	}
	if optimize {
		check(t, Run(m, Options{Verify: true}))
	}
	var listing, output bytes.Buffer
	check(t, arm64.Emit(&listing, m, arm64.Options{Optimize: optimize, Strip: true}))
	linker, err := toolchain.Tools{}.Linker()
	check(t, err)
	runner, err := toolchain.Tools{}.Runner()
	check(t, err)
	executable, err := linker.Link(t.Context(), listing.Bytes(), false)
	check(t, err)
	path := filepath.Join(t.TempDir(), "program")
	check(t, os.WriteFile(path, executable, 0o755))
	command := runner.Command(path, []string{path})
	command.Stdout, command.Stderr = &output, &output
	check(t, command.Start())
	defer time.AfterFunc(time.Minute, func() { _ = command.Process.Kill() }).Stop()
	if err := command.Wait(); err != nil {
		t.Fatalf("%v, optimized %t, after\n%s", err, optimize, &output)
	}
	return output.String()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var testable = regexp.MustCompile(`(?m)^: (\S+) (?:\( x y -- n \)|\{: x y [^:]*-- n :\})`)

// program returns text with the calls that try its words ( x y -- n ).
func program(text string) string {
	var calls strings.Builder
	for _, w := range testable.FindAllStringSubmatch(text, -1) {
		fmt.Fprintf(&calls, ": try-%[1]s try-all %[1]s ; noinline try-%[1]s\n", w[1])
	}
	return text + grid + calls.String()
}

// agree checks that optimizing changes nothing in what the words ( x y -- n ) of text give.
func agree(t *testing.T, text string) {
	t.Helper()
	funcs := testable.FindAllString(text, -1)
	plain := execute(t, program(text), false)
	if lines := strings.Count(plain, "\n"); lines != len(funcs) || lines == 0 {
		t.Fatalf("%d words printed\n%s", len(funcs), plain)
	}
	if diff := cmp.Diff(plain, execute(t, program(text), true)); diff != "" {
		t.Errorf("-unoptimized +optimized\n%s", diff)
	}
}

func TestResults(t *testing.T) {
	for name, text := range testFiles(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			agree(t, text)
		})
	}
}

func TestDivisionByConstants(t *testing.T) {
	var text strings.Builder
	for i, d := range []int64{3, 5, 6, 7, 10, 14, 16, 100, 641, 1e9 + 7, 1<<32 + 1, 1<<62 + 1, 1<<63 - 1, -1 << 63, -3, -7, -8} {
		for j, dividend := range []string{"+", "* 1 rshift", "xor $ffff and", "- 40 arshift"} {
			fmt.Fprintf(&text, ": by%d-%d ( x y -- n ) %s dup %d / over %[4]d mod 3 * + over %[4]d (udiv) 5 * + swap %[4]d (sdiv) 7 * + ;\n",
				i, j, dividend, d)
		}
	}
	agree(t, text.String())
}

package opt

// Each pass has a test of its own, the archive testdata/passes/PASS.txtar:
//
//	What the pass should do, and what it must leave alone.
//	-- input --
//	object $40000010 8 variable "x"
//
//	func double ( 1 -- 1 )
//	b0(v0):
//	  v1 = mul v0, 2
//	  return v1
//	-- run --
//	double 21 -> 42
//	-- expected --
//	func double ( 1 -- 1 )
//	...
//
// The input is IR as docs/ir.md has it, with its directives ahead of its functions.
// It is cleaned by the pass "simplify", as every pass assumes, and goes through
// the one pass. Its functions must then print as those expected.
//
// A line of "run" calls a function with some operands, cells first, and states
// its results in decimal, or "throws CODE". The input and the expected IR are
// both compiled and executed, and both must give those results. The calls are
// made in order, in one process. The pass takes each function that is called
// here for one that has a token, so it keeps the function and knows nothing
// of its operands. It does not see the CATCH around each call: a test that
// looks at memory after a THROW needs a CATCH of its own.
//
// To test a new rule, add a function and a line of "run", and read what this
// writes under "expected". It never changes the results.
//
//	go test ./internal/opt -run Passes/simplify -update

import (
	"bytes"
	"encoding/binary"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"forthc/emit/arm64"
	"forthc/internal/source"
	"forthc/internal/toolchain/tooltest"
	"forthc/ir"
	"forthc/ir/irtext"
)

var update = flag.Bool("update", false, "rewrite the expected IR in testdata/passes")

func TestPasses(t *testing.T) {
	const folder = "testdata/passes"
	files, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		if name, ok := strings.CutSuffix(file.Name(), ".txtar"); !ok || !slices.Contains(Passes(), name) {
			t.Errorf("%s/%s is named for no pass", folder, file.Name())
		}
	}
	for _, name := range Passes() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			readPassTest(t, filepath.Join(folder, name+".txtar")).test(name)
		})
	}
}

// passTest is the test of one pass.
type passTest struct {
	*testing.T
	path     string
	archive  *txtar.Archive
	input    string // after as many blank lines as give it its line numbers in the file
	expected *txtar.File
	calls    []testCall
}

// testCall is a line of "run".
type testCall struct {
	name     string
	operands []string
	want     string
}

func readPassTest(t *testing.T, path string) *passTest {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatalf("every pass needs a test: %v", err)
	}
	var sections []string
	for _, f := range archive.Files {
		sections = append(sections, f.Name)
	}
	if !slices.Equal(sections, []string{"input", "run", "expected"}) || len(bytes.TrimSpace(archive.Comment)) == 0 {
		t.Fatalf("%s must have a comment, and then the sections input, run and expected", path)
	}
	p := &passTest{T: t, path: path, archive: archive, expected: &archive.Files[2]}
	p.input = strings.Repeat("\n", bytes.Count(archive.Comment, []byte("\n"))+1) + string(archive.Files[0].Data)
	for line := range strings.Lines(string(archive.Files[1].Data)) {
		call, want, ok := strings.Cut(line, " ->")
		if words := strings.Fields(call); ok && len(words) > 0 {
			p.calls = append(p.calls, testCall{words[0], words[1:], strings.Join(strings.Fields(want), " ")})
		} else if len(words) > 0 {
			t.Fatalf("%s: %q is not of the form FUNCTION OPERANDS -> RESULTS", path, line)
		}
	}
	if len(p.calls) == 0 {
		t.Fatalf("%s runs nothing", path)
	}
	return p
}

func (p *passTest) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *passTest) test(name string) {
	var before []string
	if name != "simplify" {
		before = []string{"simplify"}
	}
	p.execute("the input", p.input, arm64.Options{})
	got := p.after(append(before, name)...)
	if got == p.after(before...) || name != "simplify" && got == p.after("simplify", "simplify") {
		p.Errorf("the pass changes nothing in %s that cleaning would not", p.path)
	}
	if *update {
		p.expected.Data = []byte(got)
		p.check(os.WriteFile(p.path, txtar.Format(p.archive), 0o666))
	}
	if diff := cmp.Diff(strings.Split(string(p.expected.Data), "\n"), strings.Split(got, "\n")); diff != "" {
		p.Fatalf("%s differs (-expected +now); if that is right, run this test with -update:\n%s", p.path, diff)
	}
	directives := p.input[:firstFunc.FindStringIndex(p.input)[0]]
	p.execute("the expected IR", directives+got, arm64.Options{Optimize: true})
}

var firstFunc = regexp.MustCompile(`(?m)^[ \t]*func\s`)

// after returns the input's functions as some passes leave them.
func (p *passTest) after(names ...string) string {
	text := p.input
	for i, call := range p.calls {
		text += fmt.Sprintf("token $%x %s\n", callToken(i), call.name)
	}
	m := p.parse(text)
	s := newState(m, nil)
	for _, name := range names {
		p.check(s.run(passes[slices.IndexFunc(passes, func(p pass) bool { return p.name == name })]))
		p.check(m.Verify())
	}
	return ir.Listing(slices.DeleteFunc(m.Funcs, func(f *ir.Func) bool { return f.Word.Pos.File.Name != p.path })...)
}

func (p *passTest) parse(text string) *ir.Module {
	p.Helper()
	m, err := irtext.Parse(&source.File{Name: p.path, Text: []byte(text)})
	p.check(err)
	return m
}

// The harness keeps its tokens and its records apart from any address that a test would choose.
// The record of a call has its THROW code or 0, and then its results.
const (
	callTokens  = ir.TextBase - 1<<16
	callRecords = ir.LibraryBase
	recordSize  = 8 * (1 + 2*ir.MaxRegisterItems)
)

func callToken(i int) int { return callTokens + i*ir.TokenSize }

// execute compiles some IR with a harness that makes the calls, runs it and checks the results.
func (p *passTest) execute(what, text string, options arm64.Options) {
	sigs := map[string]ir.Effect{}
	for f, label := range ir.NewLabels(p.parse(text).Funcs...) {
		sigs[label] = f.Sig
	}
	var listing bytes.Buffer
	options.Strip, options.Verify = true, true
	p.check(arm64.Emit(&listing, p.parse(text+p.harness(sigs)), options))
	output, status := tooltest.Run(p, listing.Bytes())
	if status != 0 || len(output) != len(p.calls)*recordSize {
		p.Fatalf("%s ended with status %d, and wrote %.200q", what, status, output)
	}
	for i, call := range p.calls {
		if got := formatRecord(output[i*recordSize:], sigs[call.name]); got != call.want {
			p.Errorf("in %s, %s %s gives %s, want %s", what, call.name, strings.Join(call.operands, " "), got, call.want)
		}
	}
}

// harness returns the IR of an entry that makes each call under a CATCH, and then writes out the records.
func (p *passTest) harness(sigs map[string]ir.Effect) string {
	var callers, entry strings.Builder
	for i, call := range p.calls {
		sig, defined := sigs[call.name]
		if !defined || len(call.operands) != sig.In+sig.FIn {
			p.Fatalf("%s has no function %s that takes %d operands", p.path, call.name, len(call.operands))
		}
		record := callRecords + i*recordSize
		fmt.Fprintf(&callers, "token $%x (call-%d)\nfunc (call-%[2]d) ( 0 -- 0 ) varies\nb0:\n%s", callToken(i), i, call.body(sig, record+8))
		fmt.Fprintf(&entry, "v%d = catch &$%x\nstore v%[1]d, $%[3]x\n", i, callToken(i), record)
	}
	const write = 64
	size := len(p.calls) * recordSize
	fmt.Fprintf(&entry, "v%d = syscall 1, $%x, %d, 0, 0, 0, %d\nreturn\n", len(p.calls), callRecords, size, write)
	return fmt.Sprintf("object $%x %d created escaped\nentry (calls)\n%sfunc (calls) ( 0 -- 0 ) varies\nb0:\n%s", callRecords, size, &callers, &entry)
}

// body returns the IR that makes the call and stores its results from an address on.
func (c testCall) body(sig ir.Effect, results int) string {
	var s strings.Builder
	operands := slices.Clone(c.operands)
	for i := sig.In; i < len(operands); i++ {
		operands[i] = fmt.Sprintf("f%d", 100+i)
		fmt.Fprintf(&s, "%s = fconst %s\n", operands[i], c.operands[i])
	}
	fmt.Fprintf(&s, "v99 = call %s %s\n", c.name, strings.Join(operands, ", "))
	stores := ""
	for i := range sig.Out + sig.FOut {
		value, store := fmt.Sprintf("v%d", i), ir.Store64
		if i >= sig.Out {
			value, store = fmt.Sprintf("f%d", i), ir.FStore
		}
		fmt.Fprintf(&s, "%s = result %d v99\n", value, i)
		stores += fmt.Sprintf("%s %s, $%x\n", store, value, results+8*i)
	}
	return s.String() + stores + "return\n"
}

// formatRecord returns a call's results as a line of "run" states them.
func formatRecord(record []byte, sig ir.Effect) string {
	if code := int64(binary.LittleEndian.Uint64(record)); code != 0 {
		return fmt.Sprint("throws ", code)
	}
	results := make([]string, sig.Out+sig.FOut)
	for i := range results {
		if bits := binary.LittleEndian.Uint64(record[8+8*i:]); i < sig.Out {
			results[i] = strconv.FormatInt(int64(bits), 10)
		} else {
			results[i] = strconv.FormatFloat(math.Float64frombits(bits), 'g', -1, 64)
		}
	}
	return strings.Join(results, " ")
}

package irtext_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/diag"
	"forthc/ir"
	"forthc/ir/irtext"
)

// short leaves all that it can to the defaults.
const short = `\ A comment.
data $40000018 "i"
data $40000010 7
object $40000010 16 variable "x"
token $8000040 get
token $8000000

func get ( 0 -- 1 ) noinline  \ another
b0:
  goto b7(5)
b7(v9):
  v3 = load $40000010  \ n
  call get
  return v3
`

const shortInFull = `entry main
uncaught (uncaught)
map $8000000 $10000
map $40000000 $10000
object $40000010 16 variable "x"
data $40000010 "\a\x00\x00\x00\x00\x00\x00\x00i"
token $8000000
token $8000040 get

func get ( 0 -- 1 ) noinline
b0:
  v0 = const 5
  v1 = const $40000010
  goto b7(v0)
b7(v9):
  v3 = load v1  \ n
  v2 = call get
  return v3

func main ( 0 -- 0 )
b0:
  return

func (uncaught) ( 1 -- 0 ) noreturn
b0(v0):
  v2 = const 0
  v3 = const 0
  v4 = const 0
  v5 = const 0
  v6 = const 0
  v7 = const 94
  v1 = syscall v0, v2, v3, v4, v5, v6, v7
  stop
`

func TestDefaults(t *testing.T) {
	for _, text := range []string{short, strings.ReplaceAll(short, "\n", "\r\n")} {
		m, err := parse(text)
		check(t, err)
		if diff := cmp.Diff(shortInFull, irtext.Format(m)); diff != "" {
			t.Errorf("-want +got\n%s", diff)
		}
		if got := m.Funcs[0].Blocks[1].Values[0].Site.Pos.String(); got != "t.ir:12:3" {
			t.Errorf("the load is at %s", got)
		}
	}
}

func TestUncaughtThrowExits(t *testing.T) {
	m, err := parse("func main ( 0 -- 0 )\nb0:\n  throw 7\n  stop")
	check(t, err)
	if got := execute(t, m); got != (outcome{Status: 7}) {
		t.Errorf("got %+v", got)
	}
}

func TestNames(t *testing.T) {
	names := []string{"a", "a", "a #2", "a#2", "", " ", "top level", "a  bc", "a v1", "a 1", "a (", `a \`, `\`, "(", `"`, `"a"`, "a\nb", "\xff", "é", "a [: does>"}
	m, err := parse("func main ( 0 -- 0 )\nb0:\n  return")
	check(t, err)
	main := m.Entry
	for i, name := range names {
		f := &ir.Func{Word: &ir.Word{Name: name}, Sig: ir.Effect{Varies: true}}
		call := main.NewValue(ir.Call, ir.Void, main.Blocks[0].Site)
		token := &ir.Object{Range: ir.Range{Addr: uint64(ir.TokenBase + i*ir.TokenSize)}, Word: f.Word}
		call.Callee, m.Tokens[token.Addr] = f, f
		m.Funcs, m.Program.Tokens = append(m.Funcs, f), append(m.Program.Tokens, token)
		main.Blocks[0].Values = append(main.Blocks[0].Values, call)
	}
	m.Program.Maps = []ir.Range{{Addr: ir.TokenBase, Size: 1 << 16}}
	parsed := reread(t, m)
	for i, v := range parsed.Entry.Blocks[0].Values {
		if v.Callee != parsed.Funcs[2+i] || v.Callee.Word.Name != names[i] {
			t.Errorf("the call of %q became one of %q", names[i], v.Callee.Word.Name)
		}
	}
}

// The starts of a function of blocks and of a kernel. Each takes two lines.
const (
	inBlock  = "func f ( 1 -- 1 )|b0(v0):|"
	inKernel = "func k ( 2 -- 0 )|4 vectors of 1-byte lanes, down=false|"
)

// In a text, | stands for the end of a line.
var faults = []struct{ text, want string }{
	{"word f", `1:1: expected a function or a directive, found "word"`},
	{"func", "1:5: expected a name, found the end of the line"},
	{`func "f ( 0 -- 0 )`, "1:6: the string has no end, or a bad escape"},
	{"func f ( 9 -- 0 )", "1:10: a count of items must be from 0 to 8"},
	{"func f ( 0 0 )", "1:12: expected `--`, found \"0\""},
	{"func f ( 0 -- 0 ) fast", `1:19: expected an attribute, found "fast"`},
	{"func f ( 0 -- 0 )", "1:6: a function with no blocks is a CODE word, whose effect must be ( 0 -- 0 ) varies"},
	{"func f ( 0 -- 0 ) varies|asm ret|b0:", "3:1: expected `asm`, found \"b0\""},
	{inBlock + "return v0|" + inBlock + "return v0", "4:6: f is already defined, on line 1"},
	{"func f ( 0 -- 0 )|return", `2:1: expected a block, found "return"`},
	{"func f ( 0 -- 0 )|slot 0: 8 bytes at 0", "2:21: expected a block, found the end of the line"},
	{"func f ( 0 -- 0 )|slot 1: 8 bytes at 0", "2:6: the number of this slot must be from 0 to 0"},
	{"func f ( 0 -- 0 )|slot 0: 8 bytes at 0|slot 1: 8 bytes at 4", "3:20: this slot's offset must be from 8 to 281474976710656"},

	{inBlock + "v1 = neg v0", "3:12: b0 has no terminator"},
	{inBlock + "b1:", "3:1: b0 has no terminator"},
	{inBlock + "goto b1", "3:6: undefined block b1"},
	{inBlock + "return v0|b0:", "4:1: b0 is already defined, on line 2"},
	{inBlock + "return v0|b1:|return", "4:1: b1 cannot be reached"},
	{inBlock + "return v1", "3:8: undefined value v1"},
	{inBlock + "return v0 v0", `3:11: expected the end of the line, found "v0"`},
	{inBlock + "return v0,", "3:11: expected a value, found the end of the line"},
	{inBlock + "v0 = neg v0", "3:1: v0 is already defined, on line 2"},
	{inBlock + "f0 = itof v0|return v0", "3:1: f0 has the number of another value"},
	{inBlock + "v999999999 = neg v0", "3:1: v999999999 is out of range"},
	{inBlock + "v1 = dup v0", `3:6: expected an operation, found "dup"`},
	{inBlock + "v1 = const 9223372036854775808", `3:12: expected a number of 64 bits, found "9223372036854775808"`},
	{inBlock + "f1 = fconst one", `3:13: expected a float, found "one"`},
	{inBlock + "v1 = stackload heap[0]", `3:16: expected one of data, float, return, found "heap"`},
	{inBlock + "select v0, v0, v0", "3:1: a select needs a name"},
	{inBlock + "call f #2 v0|return v0", "3:6: undefined function f #2"},

	// The verifier's.
	{"func f ( 1 -- 0 )|b0:|return", "1:6: the entry's parameters do not match ( 1 -- 0 )"},
	{inBlock + "v1 = add v0|return v1", "3:1: b0: v1 = add v0: want ( xx -- x ), have ( x -- x )"},
	{inBlock + "v1 = neg v2|v2 = neg v0|return v1", "3:1: b0: v1 = neg v2: v2 is not defined on every path to here"},
	{inBlock + "v1 = slot 0|return v1", "3:1: b0: v1 = slot 0: no such slot"},
	{inBlock + "v1 = result 0 v0|return v1", "3:1: b0: v1 = result 0 v0: does not directly follow its call"},
	{inBlock + "goto b1|b1(v1):|return v1", "3:1: b0 passes () to b1(v1)"},

	{"func k ( 1 -- 0 )|3 vectors", `2:1: expected one of 1, 2, 4, found "3"`},
	{inKernel + "s0 = fetch x1|s0 = fetch x1", "4:1: the next step is s1"},
	{inKernel + "s0 = fetch x2", "3:12: x2 is out of range"},
	{inKernel + "s0 = fetch r0", `3:12: expected an operand such as x1, found "r0"`},
	{inKernel + "s0 = put s0 x1", "3:10: s0 is out of range"},
	{inKernel + "s0 = fetch x1|s1 = put s0 x1|s2 = put s1 x1", "5:10: a put step has no lanes"},
	{inKernel + "s0 = fetch x1|s1 = compute add s0", "4:20: expected an earlier step, found the end of the line"},
	{inKernel + "s0 = fetch x1|s1 = compute fneg s0", "4:14: this step cannot do fneg in 1-byte lanes"},
	{inKernel + "s0 = fetch x1|s1 = compute shl s0 8", "4:21: a shift's count must be from 1 to 7"},
	{inKernel + "s0 = fetch x1|s1 = reduce add s0", "1:6: a kernel takes a count, and gives a result for each reduce step"},

	{"entry go", "1:7: undefined function go"},
	{"entry a|entry b", "2:7: there is already an `entry` directive"},
	{"entry f|" + inBlock + "return v0", "2:6: the entry cannot take operands"},
	{"uncaught f|func f ( 2 -- 0 )|b0(v0, v1):|return", "2:6: the handler of uncaught throws can take only the code"},
	{"map $40000000 100", "1:5: a map must cover whole units of 64 KiB"},
	{"map 0 $10000", "1:5: an address must be from $8000000 to below $5000000000"},
	{"map $40000000 $10000|data $4000fffc 1", "2:6: no map holds this data"},
	{"object $40000000 8 thing", `1:20: expected one of created, variable, value, defer, text, found "thing"`},
	{"object $40000008 8 value|object $40000000 9 value", "1:8: this overlaps the object on line 2"},
	{"data $40000000", "1:15: expected a number of 64 bits, found the end of the line"},
	{"token $8000008", "1:7: a token's address must be a multiple of 64"},
	{"token $8000000|token $8000000", "2:7: $8000000 is already defined, on line 1"},
}

func TestErrors(t *testing.T) {
	for _, fault := range faults {
		m, err := parse(strings.ReplaceAll(fault.text, "|", "\n"))
		if want := "t.ir:" + fault.want; m != nil || err == nil || err.Error() != want {
			t.Errorf("%s\n got %v\nwant %s", fault.text, err, want)
		}
	}
}

// Any text is an error with a position, or a sound module whose own text reads back the same.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		short, shortInFull,
		"map $40000000 $10000|object $40000000 8 created body $40000004 escaped|entry c|func c ( 0 -- 0 ) varies library|asm ret",
		inKernel + "s0 = ramp x1 2|s1 = literal 3|s2 = compute select s0 s1 s0|s3 = compute sar s2 1|s4 = put s3 x1",
		"func k #2 ( 1 -- 1 ) ( F: 1 -- 1 )|1 vectors of 8-byte lanes, down=true|s0 = broadcast r0|s1 = reduce fsub s0 r0 swapped|s2 = reduce add s0 signed",
		"func a bc ( 1 -- 0 ) ( F: 0 -- 1 ) varies|slot 0: 8 bytes at 0 \\ s|b0(v0):|v1 = slot 0|f2 = fconst NaN($7ff8000000000001)|" +
			"switch v0 to b1(f2) b2|b1(f3):|stackstore float[-1] f3|v4 = call a bc v1|f5 = result 0 v4|if v0 then b1(f5) else b2|b2: cold|throw -1|stop",
	} {
		seed = strings.ReplaceAll(seed, "|", "\n")
		_, err := parse(seed)
		check(f, err)
		f.Add(seed)
	}
	for _, fault := range faults {
		f.Add(strings.ReplaceAll(fault.text, "|", "\n"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parse(text)
		var message *diag.Message
		if err == nil {
			check(t, m.Verify())
			reread(t, m)
		} else if !errors.As(err, &message) || !message.Pos.IsValid() || message.Pos.File.Name != "t.ir" || message.Pos.Offset > len(text) {
			t.Fatalf("the error has no position in the text: %v", err)
		}
	})
}

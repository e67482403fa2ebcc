package parser

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestName(t *testing.T) {
	for text, want := range map[string][]string{
		"":                           nil,
		" \t\f":                      nil,
		"a\tb\fc\x00d\x1a":           {"a", "b", "c", "d"},
		"\u00a0\u00a0dup \u00a0 rot": {"dup", "rot"},
		"\xa0\xa0dup":                {"dup"},
		"voilà £":                    {"voilà", "£"},
		"[CHAR] \u00a0 emit":         {"[CHAR]", "\u00a0", "emit"},
	} {
		var got []string
		for start, end, next := Name([]byte(text), 0); start < end; start, end, next = Name([]byte(text), next) {
			got = append(got, text[start:end])
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%q: %s", text, diff)
		}
	}
	if start, end, next := Name([]byte(`s"  x`), 0); start != 0 || end != 2 || next != 3 {
		t.Errorf("one delimiter must be consumed: got %d %d %d", start, end, next)
	}
}

// outcome writes an error with the text that it points to.
func outcome(text string, err error) string {
	var fault *Error
	if !errors.As(err, &fault) {
		return fmt.Sprintf("foreign error %v", err)
	}
	if fault.Offset == AtOpener {
		return "opener: " + fault.Text
	}
	return strings.Fields(text[fault.Offset:] + " end")[0] + ": " + fault.Text
}

func showLocals(t *testing.T, text string, list []Local) string {
	var names []string
	for _, local := range list {
		if !strings.HasPrefix(text[local.Offset:], local.Name) || !strings.HasPrefix(text[local.SizeOffset:], local.Size) {
			t.Errorf("%q: wrong offset in %+v", text, local)
		}
		names = append(names, local.Type+local.Name+local.Size)
	}
	return strings.Join(names, ",")
}

func TestLocals(t *testing.T) {
	const noCloser = "opener: this locals block is not closed: :} is missing"
	for source, want := range map[string]string{
		"{: a b | t -- r :} x":                   "a,b/t/r/true/ x",
		"{ a :} x":                               "a///false/ x",
		"{: } x":                                 "///false/ x",
		"{: w: a F^ b Xt: c | z: d :}":           "W:a,F^b,XT:c/Z:d//false/",
		"{: a[ 2 cells ] | b[ 8] :}":             "[a[2 cells/[b[8//false/",
		"{: | b[ [char] a ] :}":                  "/[b[[char] a//false/",
		"{: a \\ b :}\n c ( d ) :}":              "a,c///false/",
		"{: a ¦ t – – x :}":                      "a/t/x/true/",
		"{: a \xa6 t \x97 x :}":                  "a/t/x/true/",
		"{: a -- x \\ y :} z":                    "a//x/true/ z",
		"{: a -- x ; y :} z":                     "a//x,;,y/true/ z",
		"{: a -- x \\ ; \n y :} z":               "a//x,y/true/ z",
		"{ a -- x} z ;":                          "a//x/true/ z ;",
		"{ a -- x:} z ;":                         "a//x/true/ z ;",
		"{ a -- x{} y } z":                       "a//x{},y/true/ z",
		"{ a -- };":                              "a///true/;",
		"{ -- f: }":                              "//f:/true/",
		"<: f: r -- f: x y :> z":                 "F:r//F:x,y/true/ z",
		"LOCALS| c b a | a":                      "c,b,a///false/ a",
		"{: a b":                                 noCloser,
		"{: a b + ; : g {: c :} ;":               noCloser,
		"{: a -- c\n a + ;\n: g {: c :} ;":       noCloser,
		"{: a -- c a + ; : g {: c :} ;":          noCloser,
		"{: a ( b :}":                            noCloser,
		"<: a :} ;":                              "opener: this locals block is not closed: :> is missing",
		"{: f: :}":                               "f:: the name of a local must follow f:",
		"{: b[ 4 :}":                             "b[: the buffer b[ needs a size and a closing ], as in b[ 80 ]",
		"{: b[ ] :}":                             "b[: the buffer b[ needs a size and a closing ], as in b[ 80 ]",
		"{: " + strings.Repeat("a ", 3e5) + ":}": "opener: this locals block has more than 262144 parts",
	} {
		opener, text, _ := strings.Cut(source, " ")
		block, end, err := Locals(opener, []byte(text))
		got := outcome(text, err)
		if err == nil {
			got = fmt.Sprintf("%s/%s/%s/%t/%s", showLocals(t, text, block.Args), showLocals(t, text, block.Vals),
				showLocals(t, text, block.Outs), block.HasOuts, text[end:])
		}
		if got != want {
			t.Errorf("%.60q:\n got %s\nwant %s", source, got, want)
		}
	}
}

func isAscii(name []byte) bool { return string(name) == "ascii" }

func TestEndsWithBrace(t *testing.T) {
	for text, want := range map[string]bool{
		"a r ! }":                       true,
		"a r !\n} ;":                    true,
		"a ; }":                         false,
		"a":                             false,
		`[CHAR] } ( } ) ." }" .( } ) ;`: false,
		"\\ }\n ;":                      false,
		`s" ; " [char] ; postpone ; }`:  true,
		`s\" \" } " ;`:                  false,
		`" } " "}" ;`:                   false,
		`'"' emit }`:                    true,
		"{ b } b {: c } ;":              false,
		"{ b -- c } b }":                true,
		"[: { b } b ;] }":               true,
		"ascii } = ;":                   false,
		"ascii ; r ! }":                 true,
		"ascii } ;":                     true,
		"ascii } : g ;":                 true,
		"ascii }\nm: g ;":               true,
		"ascii ; :noname }":             false,
		"b ;] }":                        false,
		"]] } [[ ;":                     false,
		"end\n: g }":                    false,
	} {
		if got := EndsWithBrace([]byte(text), isAscii); got != want {
			t.Errorf("%q: got %t", text, got)
		}
	}
}

func TestEscapedString(t *testing.T) {
	for text, want := range map[string]string{
		`" x`:                       "| x",
		``:                          "|",
		`a b" c"`:                   `a b| c"`,
		`\a\b\e\f\l\m\n\q\r\t\v\z"`: "\a\b\x1b\f\n\r\n\n\"\r\t\v\x00|",
		`\"\\" x`:                   `"\| x`,
		`\x414\x4g\xFF"`:            "A4\x04g\xff|",
		`\101\0\1018"`:              "A\x00A8|",
		`\u00e4\U0001F600\up"`:      "ä😀up|",
		`\y\é`:                      "yé|",
		`open\`:                     `open\|`,
		`\ud800"`:                   `\ud800": \ud800 is not a Unicode character`,
	} {
		value, end, err := EscapedString([]byte(text))
		got := outcome(text, err)
		if err == nil {
			got = string(value) + "|" + text[end:]
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestCode(t *testing.T) {
	for text, want := range map[string]string{
		" ( n -- n )\n  ldr x0, [dsp]  // end-code\n\n\u00a0ret \\ done\nEND-CODE x": "ldr x0, [dsp]|ret| x",
		" ret end-code x":                        "ret| x",
		"mov x0, ( 1 + 2 )\nret ( -- ) end-code": "mov x0, ( 1 + 2 )|ret|",
		".ascii \"a \\ end-code b\"\nend-code":   `.ascii "a \ end-code b"|`,
		"end-code":                               "",
		"ret\n":                                  "opener: this assembly is not closed: END-CODE is missing",
	} {
		lines, end, err := Code([]byte(text))
		got := outcome(text, err)
		if err == nil {
			got = ""
			for _, line := range lines {
				got += text[line.Offset:][:len(line.Text)] + "|"
			}
			got += text[end:]
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestStackComment(t *testing.T) {
	show := func(lists [][]StackItem) string {
		text := ""
		for _, list := range lists {
			text += "["
			for _, item := range list {
				text += map[bool]string{false: " ", true: " parsed:"}[item.Parsed] + item.Name
			}
			text += " ]"
		}
		return text
	}
	for text, want := range map[string]string{
		"( -- )":                      "[ ]>[ ];",
		"( a u -- n true | false)":    "[ a u ]>[ n true ][ false ];",
		"( n -- ) ( f: -- r ) dup":    "[ n ]>[ ];F:[ ]>[ r ];",
		"( n -- ; R: -- n )":          "[ n ]>[ ];R:[ ]>[ n ];",
		"( n -- F: -- r )":            "[ n ]>[ ];F:[ ]>[ r ];",
		`( "a name" x – – )`:          `[ parsed:"a name" x ]>[ ];`,
		"( just a remark )":           "error",
		"( a -- b ) ( and a remark )": "error",
		"( a -- b":                    "error",
		"":                            "error",
	} {
		parts, err := StackComment([]byte(text))
		got := ""
		for _, part := range parts {
			got += part.Stack + show(part.In) + ">" + show(part.Out) + ";"
		}
		if err != nil {
			got = "error"
		}
		if got != want {
			t.Errorf("%q: got %q (%v), want %q", text, got, err, want)
		}
	}
}

// FuzzForms checks that every form ends inside its text, and fails only with a position in it.
func FuzzForms(f *testing.F) {
	for _, seed := range []string{
		"a f: b | c[ 4 ] -- d :} }", "a -- b:> ", `\x41\u00e4\1" [: ;] }`, "ret ( -- ) \\ x\nend-code", `( a "b -- c | d ; F: -- )`, "\xa0\xc2",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		check := func(end int, err error) {
			var fault *Error
			if err != nil && (!errors.As(err, &fault) || fault.Offset < AtOpener || fault.Offset > len(text)) {
				t.Errorf("error without a position: %#v", err)
			}
			if end < 0 || end > len(text) {
				t.Errorf("end %d is outside the text", end)
			}
		}
		for opener := range notations {
			block, end, err := Locals(opener, text)
			if check(end, err); err == nil {
				showLocals(t, string(text), append(append(block.Args, block.Vals...), block.Outs...))
			}
		}
		_, end, err := EscapedString(text)
		check(end, err)
		_, end, err = Code(text)
		check(end, err)
		_, err = StackComment(text)
		check(0, err)
		_, _, end = Name(text, 0)
		check(end, nil)
		EndsWithBrace(text, isAscii)
	})
}

func BenchmarkLocals(b *testing.B) {
	text := []byte("addr u f: r | i -- n :}")
	for b.Loop() {
		if _, _, err := Locals("{:", text); err != nil {
			b.Fatal(err)
		}
	}
}

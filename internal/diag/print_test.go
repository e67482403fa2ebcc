package diag

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/source"
)

func at(f *source.File, word string) source.Pos {
	return source.Pos{File: f, Offset: bytes.Index(f.Text, []byte(word))}
}

func TestPrintShowsEveryPart(t *testing.T) {
	main := &source.File{Name: "main.fs", Text: []byte("1 .\ninclude lib.fs\n")}
	lib := &source.File{Name: "lib.fs", Text: []byte(": f if\n  sqaure ;"), From: at(main, "include")}
	var out strings.Builder
	NewPrinter(&out).Print(&Message{
		Pos: at(lib, "sqaure"), Text: "undefined word sqaure", Hint: "did you mean square?",
		Related: []Related{{at(lib, "if"), "opened here"}},
		Trace:   []Related{{at(lib, "f "), "f"}, {Text: "evaluate"}},
	}, &Message{Severity: Warning, Text: "nowhere\nin particular"})
	want := `lib.fs:2:3: error: undefined word sqaure
    2 |   sqaure ;
      |   ^~~~~~
  hint: did you mean square?
  in f at lib.fs:1:3
  in evaluate
  included from main.fs:2:1
lib.fs:1:5: note: opened here
    1 | : f if
      |     ^~
forthc: warning: nowhere
    in particular
`
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Error(diff)
	}
}

func TestCaretStandsUnderTheWord(t *testing.T) {
	many := strings.Repeat("1 ", 5000)
	for _, c := range []struct {
		name, line string
		want       excerpt
	}{
		{"tabs", "a\tb\tbad c", excerpt{"a       b       bad c", 16, 3}},
		{"wide", "漢字 bad漢", excerpt{"漢字 bad漢", 5, 5}},
		{"combining", "e\u0301 bad", excerpt{"e\u0301 bad", 2, 3}},
		{"Latin-1", "\xe9\xa0bad", excerpt{"é bad", 2, 3}},
		{"controls", "\x1b[2J\u202e bad", excerpt{"␛[2J\ufffd bad", 6, 3}},
		{"long before", many + "bad", excerpt{"... " + many[:116] + "bad", 120, 3}},
		{"long after", "bad " + many, excerpt{"bad " + many[:116] + "...", 0, 3}},
		{"long word", many + "bad" + strings.Repeat("é", 500), excerpt{"..." + many[:60] + "bad" + strings.Repeat("é", 28) + "...", 63, 31}},
	} {
		got := newExcerpt([]byte(c.line), strings.Index(c.line, "bad"))
		if got != c.want {
			t.Errorf("%s: got %+v, want %+v", c.name, got, c.want)
		}
	}
}

func TestAnyOffsetHasAnExcerpt(t *testing.T) {
	for _, unit := range []string{"x", "é", "😀", "\x80", "\t"} {
		line := []byte(strings.Repeat(unit, 200))
		for offset := range len(line) + 1 {
			if e := newExcerpt(line, offset); e.width < 1 {
				t.Fatalf("%q at %d: no caret", unit, offset)
			}
		}
	}
}

func TestLongMessagesAreCut(t *testing.T) {
	var out strings.Builder
	NewPrinter(&out).Print(&Message{Text: strings.Repeat("x", 1e6) + " is too long", Trace: make([]Related, 1000)})
	got := out.String()
	if len(got) > 1000 || !strings.Contains(got, " is too long\n") || !strings.Contains(got, "... 988 more ...") {
		t.Errorf("got %d bytes: %.2000s", len(got), got)
	}
}

func TestColour(t *testing.T) {
	var out strings.Builder
	(&Printer{Out: &out, Colour: true}).Print(&Message{Text: "bad"})
	if want := "\x1b[1mforthc:\x1b[0m \x1b[1;31merror:\x1b[0m bad\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

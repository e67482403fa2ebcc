package testsuite

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"forthc/testsuite/harness"
)

const plainSource = `\ café
: square ( n -- n )
  dup * ; \ a comment
: sum {: a b
  -- n :} a square b square + ;
3 4 sum . cr
`

func utf16Bytes(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func replacing(old, with string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, old, with) }
}

var savedAs = map[string]func(string) string{
	"BOM":          func(s string) string { return "\ufeff" + s },
	"UTF-16LE":     func(s string) string { return utf16Bytes(binary.LittleEndian, "\ufeff"+replacing("\n", "\r\n")(s)) },
	"UTF-16BE":     func(s string) string { return utf16Bytes(binary.BigEndian, "\ufeff"+s) },
	"Latin-1":      replacing("é", "\xe9"),
	"CRLF":         replacing("\n", "\r\n"),
	"CR":           replacing("\n", "\r"),
	"tabs":         replacing(" ", "\t"),
	"form feeds":   replacing("\n:", "\n\f:"),
	"Ctrl-Z":       func(s string) string { return s + "\x1a" },
	"no last LF":   strings.TrimSpace,
	"upper case":   strings.ToUpper,
	"NBSP":         replacing("\n  ", "\n\u00a0\u00a0"),
	"Latin-1 NBSP": func(s string) string { return strings.NewReplacer("\n  ", "\n\xa0\xa0", "é", "\xe9").Replace(s) },
	"long lines":   replacing("dup", strings.Repeat(" ", 300_000)+"dup"),
}

func TestSourcesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	f, runs := harness.NewFolder(t), []string{"run"}
	for name, save := range savedAs {
		f.Write(name+".fs", save(plainSource))
		runs = append(runs, name+".fs")
		f.Stdin = save(plainSource + ": f mistake ;\n")
		if messages := f.Try("forthc", "check", "-").Stderr; !strings.Contains(messages, ">:7:") {
			t.Errorf("%s: the mistake is not placed on line 7:\n%s", name, messages)
		}
	}
	if got, want := f.Run("forthc", runs...), strings.Repeat("25 \n", len(savedAs)); got != want {
		t.Errorf("%q printed %q, want %q", runs, got, want)
	}
}

func TestAnyNameStaysText(t *testing.T) {
	const file = "-a b\"c'd\\e;$(f)`g`\n.error \xff*/é.fs"
	for name, tools := range toolchains {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := harness.NewFolder(t)
			f.Write(file, ": x0 1 ; : \"q\\ 2 ; : /* 3 ; : _start 4 ; : .text 5 ; : a;b// 6 ; : \xff漢 7 ;\n"+
				"code nothing\n nop\n ret\nend-code\nx0 \"q\\ /* _start .text a;b// \xff漢 nothing . . . . . . .")
			f.Build(append(tools, "-O0", "-g", "--", file)...)
			if got, want := f.Run(harness.Qemu, "./main"), "7 6 5 4 3 2 1 "; got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

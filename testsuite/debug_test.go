package testsuite

import (
	"debug/elf"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"forthc/testsuite/harness"
)

const debugged = `variable calls  5 value bias
: total {: addr n | sum -- x :}
  n 0 ?do
    addr i cells + @ +to sum
  loop sum ;
: mean {: addr n f: weight | note[ 4 ] -- x :}
  1 calls +!  s" abcd" note[ swap move
  addr n total bias +
  n / ;
create marks 3 , 5 , 10 ,
: report ( n -- ) marks swap 2.5e mean . cr ;
argc @ 2 + report
argc @ 1- report
`

// exchange is a command for GDB, and a pattern for what it answers.
type exchange struct{ command, answer string }

// converse runs the executable "main" under qemu, with GDB attached through a socket in the folder.
func converse(f *harness.Folder, exchanges []exchange) {
	const mark = "<next>"
	script := "set print address off\ntarget remote socket\n"
	for _, e := range exchanges {
		script += "echo " + mark + "\n" + e.command + "\n"
	}
	f.Write("commands", script+"echo "+mark+"\nkill\n")
	transcript := f.Try("sh", "-c", harness.Qemu+` -g socket ./main >/dev/null 2>&1 &
		while [ ! -S socket ] && kill -0 $!; do sleep 0.05; done
		gdb-multiarch -nx -batch -x commands main 2>&1; kill -KILL $! 2>/dev/null`).Stdout
	answers := strings.Split(transcript, mark)[1:]
	for i, e := range exchanges {
		if i >= len(answers) || !regexp.MustCompile(e.answer).MatchString(answers[i]) {
			f.T.Fatalf("the answer to %q does not match %q:\n%s", e.command, e.answer, transcript)
		}
	}
}

// frames returns the pattern of a backtrace; each frame is a word and its line.
func frames(wordsAndLines ...string) string {
	var pattern string
	for _, frame := range wordsAndLines {
		word, line, _ := strings.Cut(frame, ":")
		pattern += `#\d+ +` + word + ` \(\) at main.fs:` + line + `\n`
	}
	return pattern + `#\d+ +_start \(\)\n$`
}

func TestGDBStepsAndPrintsLocals(t *testing.T) {
	for name, tools := range toolchains {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := harness.NewFolder(t)
			f.Write("main.fs", debugged)
			f.Build(append([]string{"-g", "-O0", "main.fs"}, tools...)...)
			converse(f, []exchange{
				{"break main.fs:8", `line 8`},
				{"continue", `8\s+addr n total bias \+`},
				{"info locals", `(?s)\bn = 3\n`},
				{"print weight", `= 2.5\n`},
				{"print 'note['", `= "abcd"\n`},
				{"print calls * 10 + bias", `= 15\n`},
				{"print marks@3", `= \{3, 5, 10\}`},
				{"step", `total \(\) at main.fs:3\n`},
				{"backtrace", frames("total:3", "mean:8", "report:11", "top-level code:12")},
				{"next", `^4\s`},
				{"next", `^5\s`},
				{"print sum", `= 3\n`},
				{"set variable sum = 100", `^$`},
				{"until", `8\s+addr n total|9\s+n /`},
				{"print weight", `= 2.5\n`},
				{"break total", `line 3`},
				{"delete 1", `^$`},
				{"continue", `total \(\) at main.fs:3\n`},
				{"print n", `= 0\n`},
				{"up", `mean \(\) at main.fs:8`},
				{"print weight", `= 2.5\n`},
			})
		})
	}
}

func TestGDBShowsInlinedWords(t *testing.T) {
	t.Parallel()
	f := harness.NewFolder(t)
	f.Write("main.fs", debugged)
	f.Build("-g", "main.fs")
	converse(f, []exchange{
		{"tbreak main.fs:4", `main.fs`},
		{"continue", `4\s+addr i cells`},
		{"backtrace", frames("total:4", "mean:8", "report:11", "top-level code:12")},
		{"break 'rt.throw'", `Breakpoint`},
		{"continue", `throw`},
		{"print $x0", `= -10\n`},
		{"backtrace", frames("mean:9", "report:11", "top-level code:13")},
	})
}

// Without -g there are still symbols and call-frame information.
func TestGDBUnwindsFromAFault(t *testing.T) {
	harness.AtEachLevel(t, "fault", func(f *harness.Folder, level string) {
		f.Write("main.fs", `: down ( n -- ) dup if dup 1- recurse . else pad 99 move then ;  argc @ 40 * down`)
		f.Build(level, "main.fs")
		converse(f, []exchange{
			{"continue", `SIGSEGV`},
			{"backtrace", `^#0 +rt.move.*\n(#\d+ +down \(\)\n)+#\d+ +top_level \(\)\n#\d+ +_start \(\)\n$`},
		})
	})
}

func TestSymbolsCoverTheCode(t *testing.T) {
	harness.AtEachLevel(t, "tour", func(f *harness.Folder, level string) {
		buildTour(f, level)
		file, err := elf.Open(filepath.Join(f.Path, "main"))
		if err != nil {
			f.T.Fatal(err)
		}
		defer file.Close()
		symbols, _ := file.Symbols()
		var covered uint64
		for _, s := range symbols {
			if elf.ST_TYPE(s.Info) == elf.STT_FUNC {
				covered += s.Size
			}
		}
		if size := file.Section(".text").Size; covered != size {
			f.T.Errorf("sized symbols cover %d of %d bytes of code", covered, size)
		}
	})
}

// The manual's GDB transcript is replayed on the manual's own program.
func TestGDBTranscriptInTheManual(t *testing.T) {
	t.Parallel()
	f := harness.NewFolder(t)
	var exchanges []exchange
	for _, block := range fenced.FindAllStringSubmatch(harness.Read(t, "../docs/debugging.md"), -1) {
		if strings.HasPrefix(block[2], `\ mean.fs`) {
			f.Write("mean.fs", block[2])
		}
		for _, step := range strings.Split(block[2], "(gdb) ")[1:] {
			command, answer, _ := strings.Cut(step, "\n")
			exchanges = append(exchanges, exchange{command, `^\n?` + regexp.QuoteMeta(answer) + `$`})
		}
	}
	if exchanges == nil {
		t.Fatal("there is no transcript")
	}
	f.Build("-g", "-O0", "mean.fs")
	converse(f, exchanges)
}

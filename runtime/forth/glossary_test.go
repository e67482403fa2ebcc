package forth_test

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/interp"
	"forthc/internal/stage"
)

var update = flag.Bool("update", false, "rewrite the lists in docs/words.md")

const (
	glossaryPage = "../../docs/words.md"
	glossaryMark = "<!-- The rest is generated: go test ./runtime/forth -update -->\n"
)

// topics sorts the words beyond the standard by the files that define them.
var topics = []struct{ title, files string }{
	{"Stacks, arithmetic and memory", "kernel/core kernel/arithmetic gforth double random"},
	{"Control structures", "kernel/control loops try"},
	{"Defining, parsing and compiling", "kernel/define kernel/text kernel/conditional compiling"},
	{"The dictionary", "kernel/names kernel/search-order dictionary"},
	{"Structures and the heap", "structure memory"},
	{"Strings", "string xchar dynamic-string"},
	{"Numbers as text", "kernel/numbers number-input"},
	{"Floats", "float float-pair float-exp float-trig float-decimal float-output"},
	{"Complex numbers", "complex"},
	{"Files", "file directory block"},
	{"The terminal", "kernel/output input facility"},
	{"The process", "kernel/process arguments time shell"},
	{"Errors and debugging", "kernel/errors tools"},
	{"Built into the compiler", "none"},
}

// retired holds the words that stay defined only for the programs that name them. The page leaves them out.
var retired = []string{"(room-promised)"}

var (
	stackComments = regexp.MustCompile(`^\S+((?: +\( [^)]*\))+)`)
	localsBlock   = regexp.MustCompile(`^\S+ +\{: ([^|]*?)(?:\|.*?)?-- (.*?):\}`)
	specifier     = regexp.MustCompile(`\b[wcdfz][:^] `)
	definer       = regexp.MustCompile(`(\S+) +$`)
)

// effectsOfData holds the effect of the words that each defining word makes.
var effectsOfData = map[string]string{
	"constant": "( -- x )", "value": "( -- x )", "2constant": "( -- x1 x2 )", "fconstant": "( F: -- r )",
	"fvalue": "( F: -- r )", "variable": "( -- a-addr )", "2variable": "( -- a-addr )", "defer": "( -- )",
}

// stackEffect returns what the source says of e's effect, or nothing.
func stackEffect(e *interp.Entry) string {
	if !e.Pos.IsValid() {
		return ""
	}
	text := string(e.Pos.File.Text)
	before := text[strings.LastIndexByte(text[:e.Pos.Offset], '\n')+1 : e.Pos.Offset]
	line, _, _ := strings.Cut(text[e.Pos.Offset:], "\n")
	if m := stackComments.FindStringSubmatch(line); m != nil {
		return strings.TrimSpace(m[1])
	}
	if m := localsBlock.FindStringSubmatch(line); m != nil {
		return "( " + specifier.ReplaceAllString(m[1]+"-- "+m[2], "") + ")"
	}
	if m := definer.FindStringSubmatch(before); m != nil {
		return effectsOfData[m[1]]
	}
	return ""
}

func fileOf(e *interp.Entry) string {
	if !e.Pos.IsValid() {
		return "none"
	}
	return strings.TrimSuffix(strings.TrimPrefix(e.Pos.File.Name, "<library>/"), ".fs")
}

// block lays items out in a fenced block, as many to a line as fit. Each takes a multiple of step columns.
func block(items []string, step int) string {
	const width = 120
	var lines []string
	line := ""
	for _, item := range items {
		if len(line)+len(item) > width {
			lines, line = append(lines, strings.TrimRight(line, " ")), ""
		}
		line += item + strings.Repeat(" ", step-len(item)%step)
	}
	return "```text\n" + strings.Join(append(lines, strings.TrimRight(line, " ")), "\n") + "\n```\n"
}

func glossary(t *testing.T) string {
	var b strings.Builder
	standard := map[string]bool{}
	b.WriteString("\n## Forth-2012\n")
	for _, set := range standardSets(t) {
		fmt.Fprintf(&b, "\n### %s\n\n%s", set.title, block(set.names, 1))
		for _, name := range set.names {
			standard[strings.ToLower(name)] = true
		}
	}
	byFile := map[string][]string{}
	for _, e := range stage.Builtins() {
		if !standard[strings.ToLower(e.Name)] && !slices.Contains(retired, e.Name) {
			byFile[fileOf(e)] = append(byFile[fileOf(e)], strings.TrimSpace(e.Name+" "+stackEffect(e)))
		}
	}
	b.WriteString("\n## Beyond the standard\n")
	for _, topic := range topics {
		var items []string
		for file := range strings.FieldsSeq(topic.files) {
			items = append(items, byFile[file]...)
			delete(byFile, file)
		}
		step := 60
		if topic.files == "none" {
			step = 1
		}
		fmt.Fprintf(&b, "\n### %s\n\n%s", topic.title, block(items, step))
	}
	for file := range byFile {
		t.Errorf("no topic holds the words of %s.fs", file)
	}
	return b.String()
}

func TestGlossaryListsTheDictionary(t *testing.T) {
	page, err := os.ReadFile(glossaryPage)
	if err != nil {
		t.Fatal(err)
	}
	head, got, _ := strings.Cut(string(page), glossaryMark)
	want := glossary(t)
	if *update {
		if err := os.WriteFile(glossaryPage, []byte(head+glossaryMark+want), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("docs/words.md is out of date; run go test ./runtime/forth -update (-want +got):\n%s", diff)
	}
}

func TestRetiredWordsStayDefined(t *testing.T) {
	words := builtins()
	for _, name := range retired {
		if words[name] == nil {
			t.Errorf("%s is missing", name)
		}
	}
}

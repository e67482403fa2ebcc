package forth_test

import (
	"io/fs"
	"os"
	"strings"
	"testing"

	"forthc/internal/interp"
	"forthc/internal/stage"
	"forthc/runtime/forth"
)

// wordSet is one of Forth-2012's word sets, or its extensions.
type wordSet struct {
	title string
	names []string
}

// standardSets reads paragraphs that each hold a title and then names.
func standardSets(t *testing.T) (sets []wordSet) {
	text, err := os.ReadFile("testdata/standard.txt")
	if err != nil {
		t.Fatal(err)
	}
	for paragraph := range strings.SplitSeq(string(text), "\n\n") {
		title, names, _ := strings.Cut(paragraph, "\n")
		sets = append(sets, wordSet{title, strings.Fields(names)})
	}
	return sets
}

// builtins returns the words that programs can use, by their names in lower case.
func builtins() map[string]*interp.Entry {
	words := map[string]*interp.Entry{}
	for _, e := range stage.Builtins() {
		words[strings.ToLower(e.Name)] = e
	}
	return words
}

func TestEveryStandardWordIsPresent(t *testing.T) {
	words := builtins()
	for _, set := range standardSets(t) {
		for _, name := range set.names {
			if words[strings.ToLower(name)] == nil {
				t.Errorf("%s: %s is missing", set.title, name)
			}
		}
	}
}

func TestGforthsCommonWordsArePresent(t *testing.T) {
	const common = `>= <= -rot cell bounds utime 0>= 0<= stdin stdout stderr noop argc argv arg next-arg float rdrop
		on off endif 1/f +do u+do -do -loop nextname under+ pi struct field end-struct cell% char% float% double%
		%allot %alloc %size scan skip slurp-file slurp-fid find-name name>int .\" exception alias nil toupper place
		+place f, 2, assert( th f> f= f<= f>= f2/ f2* d<> u<= u>= umin umax cputime <<# #>> >order latestxt warnings
		cstring>sstring newline sgn string, w@ w! l@ l! sw@ sl@ ]] ]l #tab #lf recursive parse-word table f.rdp
		f>str-rdp getenv (bye) third #!`
	words := builtins()
	for name := range strings.FieldsSeq(common) {
		if words[name] == nil {
			t.Errorf("%s is missing", name)
		}
	}
}

// The library's private names count too: a second one would hide the first from all later files.
func TestNoNameIsDefinedTwice(t *testing.T) {
	for _, interpreter := range []bool{false, true} {
		in := interp.New()
		in.Machine.Steps = stage.DefaultMaxSteps
		in.LoadLibrary(forth.Files(interpreter))
		for _, m := range in.Messages {
			t.Errorf("%v: %s", m.Pos, m.Text)
		}
		for _, e := range in.Redefined() {
			t.Errorf("%v: %s is already defined", e.Pos, e.Name)
		}
	}
}

func TestIncludesLoadWithoutMessages(t *testing.T) {
	t.Chdir("lib")
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			_, messages := stage.LoadText("require "+name, stage.Options{NoInterpreter: true})
			for _, m := range messages {
				t.Errorf("%v: %s", m.Pos, m.Text)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

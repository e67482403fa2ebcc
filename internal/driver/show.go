package driver

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"forthc/internal/check"
	"forthc/internal/diag"
	"forthc/internal/opt"
	"forthc/internal/opt/ipo"
	"forthc/internal/stage"
	"forthc/ir"
)

// View says which words Assembly and IR show. The zero View has all of the
// source's own, even those that are inlined everywhere or never used.
type View struct {
	Words  []string // only these
	Linked bool     // just what the executable holds
}

// The stages before the optimizer's passes.
const (
	afterStack = "stack"
	afterLower = "lower"
)

// Stages lists what IR can stop after, in order.
func Stages() []string { return append([]string{afterStack, afterLower}, opt.Passes()...) }

// Check reports the program's errors and warnings. If effects is not nil, it
// gets the inferred effect of each word. If staging is not, it gets what the build defers, skips and assumes.
func (j *Job) Check(effects, staging io.Writer) (err error) {
	var remarks strings.Builder
	if staging != nil {
		j.staging = func(r stage.Remark) { fmt.Fprintf(&remarks, "%s: %s\n", r.Pos, diag.Printable(r.Text)) }
	}
	program, err := j.load(false)
	if err != nil {
		return err
	}
	if remarks.Len() > 0 {
		if _, err := io.WriteString(staging, remarks.String()); err != nil {
			return err
		}
	}
	if effects != nil {
		defer guard("inferring stack effects", &err)
		if err := check.Effects(effects, program); err != nil {
			return err
		}
	}
	_, err = j.lower(program, nil)
	return err
}

// Assembly returns GNU-as text. Unless the view names words, it assembles as it is.
func (j *Job) Assembly(view View) (Content, []string, error) {
	program, words, err := j.loadView(view)
	if err != nil {
		return nil, nil, err
	}
	compiled, err := j.compile(program, view, words)
	return func(w io.Writer) (err error) {
		defer guard("writing the listing", &err)
		return compiled.listing.Write(w, "")
	}, sources(program), err
}

// IR returns the IR as it is after a stage, or after all if that is "".
// With dot it returns the control-flow graphs in Graphviz's language.
func (j *Job) IR(view View, after string, dot bool) ([]byte, []string, error) {
	if err := j.checkStage(after, dot); err != nil {
		return nil, nil, err
	}
	program, words, err := j.loadView(view)
	if err != nil {
		return nil, nil, err
	}
	shown := map[*ir.Word]bool{}
	for _, w := range words {
		shown[w] = true
	}
	hidden := func(w *ir.Word) bool { return !shown[w] && !view.Linked && (view.Words != nil || !w.Startup) }
	if after == afterStack {
		return paragraphs(slices.DeleteFunc(allWords(program, words), hidden)), sources(program), nil
	}

	modules, err := j.modules(program, view, words)
	if err == nil && after != afterLower {
		err = j.optimize(modules, opt.Options{Keep: words, StopAfter: after})
	}
	if err != nil {
		return nil, nil, err
	}
	for _, w := range allCopies(modules, words) {
		shown[w] = true
	}
	var funcs []*ir.Func
	for _, m := range modules {
		funcs = append(funcs, slices.DeleteFunc(m.Funcs, func(f *ir.Func) bool { return hidden(f.Word) })...)
	}
	if dot {
		return []byte(ir.Dot(funcs...)), sources(program), nil
	}
	return []byte(ir.Listing(funcs...)), sources(program), nil
}

// Inlining returns a line for each call in the executable's words, which says whether
// it is inlined and why. The words that a view names may be callers or callees.
func (j *Job) Inlining(view View) ([]byte, []string, error) {
	if !j.Optimize {
		return nil, nil, Usagef("", "nothing is inlined at -O0")
	}
	program, err := j.load(false) // a word that was kept for the view would be inlined less
	if err != nil {
		return nil, nil, err
	}
	words, err := allNamed(program, view.Words)
	if err != nil {
		return nil, nil, err
	}
	var remarks ipo.Remarks
	modules, err := j.modules(program, view, nil)
	if err == nil {
		err = j.optimize(modules, opt.Options{Remarks: &remarks})
	}
	if err != nil {
		return nil, nil, err
	}
	var lines []string
	words = allCopies(modules, words)
	for _, r := range remarks.Sorted() {
		shown := view.Linked || !r.Site.Word.Library && r.Site.Pos.IsValid()
		if words != nil {
			shown = slices.Contains(words, r.Caller) || slices.Contains(words, r.Callee)
		}
		if shown && (r.Caller.Specialized || r.Caller.Library || len(allCopies(modules, []*ir.Word{r.Caller})) == 1) {
			lines = append(lines, fmt.Sprintf("%s: %s\n", r.Site.Pos, r))
		}
	}
	lines = slices.Compact(lines) // the copies of a call have its position
	return []byte(strings.Join(lines, "")), sources(program), nil
}

// modules returns the parts of a program that a view may show.
func (j *Job) modules(program *ir.Program, view View, keep []*ir.Word) ([]*ir.Module, error) {
	parts, err := j.lower(program, keep)
	if err != nil {
		return nil, err
	}
	if parts.library == nil || !view.Linked {
		return parts.modules, nil
	}
	library, err := j.lowerLibrary(parts.library)
	return append(parts.modules, library), err
}

func (j *Job) checkStage(after string, dot bool) error {
	switch {
	case after == afterStack && dot:
		return Usagef("", "--dot draws SSA, which does not exist before the stage %q", afterLower)
	case after == "" || after == afterStack || after == afterLower:
		return nil
	case !slices.Contains(Stages(), after):
		return Usagef("the passes are "+strings.Join(Stages(), ", "), "there is no pass %q", after)
	case !j.Optimize:
		return Usagef("", "the pass %q does not run at -O0", after)
	}
	return nil
}

// loadView also returns the words to keep for the view's sake.
func (j *Job) loadView(view View) (*ir.Program, []*ir.Word, error) {
	program, err := j.load(!view.Linked)
	switch {
	case err != nil || view.Linked:
		return program, nil, err
	case view.Words == nil:
		return program, program.Defined, nil
	}
	words, err := allNamed(program, view.Words)
	return program, words, err
}

func allNamed(program *ir.Program, names []string) (words []*ir.Word, err error) {
	for _, name := range names {
		found, err := named(program, name)
		if err != nil {
			return nil, err
		}
		words = append(words, found...)
	}
	return words, nil
}

// named returns the source's definitions of a name, or else the library's.
func named(program *ir.Program, name string) ([]*ir.Word, error) {
	for _, words := range [][]*ir.Word{program.Defined, program.Words} {
		var found []*ir.Word
		for _, w := range words {
			if strings.EqualFold(w.Name, name) {
				found = append(found, w)
			}
		}
		if found != nil {
			return found, nil
		}
	}
	var names []string
	for _, w := range program.Defined {
		names = append(names, w.Name)
	}
	hint := "constants, variables and primitives have no code of their own, and the library's words show only if they are used"
	if near := diag.Closest(name, names); near != "" {
		hint = "did you mean " + near + "?"
	}
	return nil, Usagef(hint, "the program has no definition named %s", name)
}

// allWords returns the reachable words and some more, each once, by ID.
func allWords(program *ir.Program, more []*ir.Word) []*ir.Word {
	words := slices.Concat(program.Words, more)
	slices.SortStableFunc(words, func(a, b *ir.Word) int { return a.ID - b.ID })
	return slices.Compact(words)
}

func paragraphs(words []*ir.Word) []byte {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.String()
	}
	return []byte(strings.Join(texts, "\n"))
}

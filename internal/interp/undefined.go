package interp

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/ir"
)

// An undefined word is the commonest error, so its message looks for the likely cause.

func (in *Interp) failUndefined(name string, pos source.Pos) {
	m := diag.Errorf(pos, "undefined word %s", quote(name))
	if !in.Machine.Catching() {
		if in.Reporter.isSuspect(name) {
			in.Reporter.raise(throwUndefined, consequence)
		}
		if !explainLocal(m, name, in.compiler.def) {
			explainUndefined(m, name, in.Dict, in.compiler.def)
			in.Reporter.suspect(name)
		}
	}
	in.Reporter.raise(throwUndefined, m)
}

// explainLocal rewrites m if the name is that of a local that cannot be used here.
func explainLocal(m *diag.Message, name string, open *definition) bool {
	key := fold(name)
	declared := func(l *local, why string) bool {
		m.Text = "the local " + quote(name) + " is not visible here"
		m.Related, m.Hint = []diag.Related{{Pos: l.pos, Text: "it is declared here"}}, why
		return true
	}
	for d := open; d != nil; d = d.outer {
		switch pos, isOut := d.comments[key]; {
		case d.names[key] != nil && d != open:
			return declared(d.names[key], "a quotation, like the protected code of `try`, has locals of its own; pass the value on the stack")
		case d.names[key] != nil:
			return declared(d.names[key], "a local is visible only where every path has passed its declaration")
		case d.before[key] != nil:
			return declared(d.before[key], "the part after `does>` runs later, with locals of its own; keep the value in the word's body")
		case isOut:
			m.Related = []diag.Related{{Pos: pos, Text: "after `--`, this name is only a comment"}}
			m.Hint = "for named results, write the block as `<: … :>` and set them with `to`, or end the definition with `}` for the slot form"
			return true
		}
	}
	return false
}

// explainUndefined adds to m what the dictionary and the open definition, if any, suggest.
func explainUndefined(m *diag.Message, name string, d *Dictionary, open *definition) {
	if what := unsupported[fold(name)]; what != "" {
		m.Text = fmt.Sprintf("%s is not supported: forthc has no %s", quote(name), what)
		return
	}
	if m.Hint = diag.Lookalike(name); m.Hint != "" {
		return
	}
	if open != nil {
		if n := len(open.code) - 1; n >= 0 && open.code[n].Callee == d.Builtin(ir.LibColon).word {
			m.Related = []diag.Related{{Pos: open.opener, Text: "this definition is still open"}}
			m.Hint = "is its `;` missing?"
			return
		}
		if strings.EqualFold(open.entry.Name, name) {
			m.Hint = "a word cannot be found until its `;`: use `recurse` to call it from itself"
			return
		}
	}
	if e := d.Own(name); e != nil {
		m.Related = []diag.Related{{Pos: e.Pos, Text: "it is defined here, in a word list that is not in the search order"}}
	} else if near := diag.Closest(name, visibleNames(d, open)); near != "" {
		m.Hint = "did you mean " + quote(near) + "?"
	}
}

// visibleNames returns what a misspelt name may have meant, likeliest first.
func visibleNames(d *Dictionary, open *definition) (names []string) {
	if open != nil {
		names = slices.Sorted(maps.Keys(open.names))
	}
	for _, e := range slices.Backward(d.entries) {
		names = append(names, e.Name)
	}
	for _, e := range d.Builtins() {
		names = append(names, e.Name)
	}
	return names
}

// unsupported holds Gforth's words and files that forthc lacks by design, with what they belong to.
var unsupported = func() map[string]string {
	features := map[string]string{
		"tasks": `tasker.fs unix/pthread.fs task newtask newtask4 activate pass initiate pause sleep wake kill stop
			semaphore lock unlock execute-task spawn`,
		"interface to C libraries": `libcc.fs lib.fs libffi.fs fflib.fs unix/libc.fs c-library c-library-name end-c-library
			c-function c-value c-variable c-callback \c add-lib open-lib lib-sym library av-call-int call-c`,
		"sockets": `unix/socket.fs socket.fs open-socket close-socket create-server accept-socket read-socket
			write-socket listen`,
		"postfix assembler; write GNU-as lines between CODE and END-CODE": `abi-code ;abi-code`,
		"threaded code to inspect or patch": `>code-address >does-code code-address! does-code! docol: docon: dovar:
			dodefer: dofield: threading-method branch ?branch lit simple-see dbg`,
		"closures":    `[{: <{: [n:h [n:l [n:d [n:h1 [d:h [d:l [d:d [d:h1 [f:h [f:l [f:d [f:h1 free-closure`,
		"recognizers": `forth-recognize rec-forth rec-sequence: translate: get-recs set-recs set-recognizers get-recognizers`,
		"word headers to inspect or patch": `header reveal create-from noname-from set-to set-execute set->int set->comp
			to-table: to-class: compsem: intsem: opt:`,
		"return addresses on the return stack": `rp@ rp! rp0 regexp.fs`,
		"image files":                          `savesystem dump-fi`,
	}
	names := map[string]string{}
	for feature, list := range features {
		for _, name := range strings.Fields(list) {
			names[name] = feature
		}
	}
	return names
}()

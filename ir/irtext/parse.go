// Package irtext reads and writes a whole module in SSA form as text.
//
// The functions are as "forthc ir" prints them. Directives add what that leaves
// out: the program's memory, its tokens and its entry. docs/ir.md has the form.
// Tests use it to give a pass or the code generator exactly the IR that they mean.
//
// The form has one item on each line, and a Forth name may hold any character,
// so a line is read by a small scanner (line.go) and not through a lexer.
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package irtext

import (
	"strings"

	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/ir"
)

// The functions that a module has if it names no entry, or no handler of uncaught THROWs.
// The text may define its own under these names.
const (
	defaultEntry    = "func main ( 0 -- 0 )\nb0:\n  return\n"
	defaultUncaught = "func (uncaught) ( 1 -- 0 ) noreturn\nb0(v0):\n  v1 = syscall v0, 0, 0, 0, 0, 0, 94\n  stop\n" // exit_group
)

// Parse returns the module that a file describes, which passes the verifier.
// Its positions are in that file. An error is a *diag.Message, for the first fault found.
func Parse(file *source.File) (m *ir.Module, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *diag.Message:
			m, err = nil, cause
		default:
			panic(cause)
		}
	}()
	p := &parser{module: &ir.Module{Program: &ir.Program{Files: []*source.File{file}}, Tokens: map[uint64]*ir.Func{}}}
	p.file(file)
	p.finish()
	return p.module, nil
}

// fail ends the parse with an error, which Parse recovers.
func fail(pos source.Pos, format string, args ...any) { panic(diag.Errorf(pos, format, args...)) }

// parser gathers a module.
type parser struct {
	module *ir.Module
	funcs  scope[label, ir.Func]
	memory memory
}

// file reads directives and functions. A function reaches to the next of either.
func (p *parser) file(file *source.File) {
	for lines := splitLines(file); len(lines) > 0; {
		l, n := lines[0], 1
		keyword := l.peek()
		if directive := directives[keyword]; directive != nil {
			l.next()
			directive(p, l)
			l.end()
		} else if keyword == "func" {
			for n < len(lines) && lines[n].peek() != "func" && directives[lines[n].peek()] == nil {
				n++
			}
			p.function(l, lines[1:n])
		} else {
			l.expected("a function or a directive")
		}
		lines = lines[n:]
	}
}

// funcRef reads the label of a function, which may be defined later.
func (p *parser) funcRef(l *line) *ir.Func {
	pos := l.pos()
	return p.funcs.use(l.label(), pos)
}

// finish supplies the defaults, and checks what needs the whole text.
func (p *parser) finish() {
	m := p.module
	if m.Entry == nil {
		m.Entry = p.funcOrDefault("main", defaultEntry)
	}
	if m.Uncaught == nil {
		m.Uncaught = p.funcOrDefault("(uncaught)", defaultUncaught)
	}
	p.funcs.checkDefined("function")
	if sig := m.Entry.Sig; sig.In+sig.FIn != 0 {
		fail(m.Entry.Word.Pos, "the entry cannot take operands")
	}
	if sig := m.Uncaught.Sig; sig.In > 1 || sig.FIn != 0 {
		fail(m.Uncaught.Word.Pos, "the handler of uncaught throws can take only the code")
	}
	m.Program.Entry, m.Program.Uncaught = m.Entry.Word, m.Uncaught.Word
	p.memory.finish(m)
	for _, f := range m.Funcs {
		m.Program.Words = append(m.Program.Words, f.Word)
		if err := f.Verify(); err != nil {
			fault := strings.TrimPrefix(err.Error(), f.Word.Name+": ")
			fail(faultPos(f, fault), "%s", strings.ReplaceAll(fault, "\n", "; "))
		}
	}
}

func (p *parser) funcOrDefault(name, text string) *ir.Func {
	key := label{name, 1}
	if !p.funcs.isDefined(key) {
		p.file(&source.File{Name: "default", Text: []byte(text)})
	}
	return p.funcs.use(key, source.Pos{})
}

// faultPos returns the position of the value or the terminator that the verifier's message starts with, or else f's.
func faultPos(f *ir.Func, fault string) source.Pos {
	for _, b := range f.Blocks {
		rest, ok := strings.CutPrefix(fault, b.String())
		if !ok || !strings.HasPrefix(rest, ":") && !strings.HasPrefix(rest, " ") {
			continue
		}
		for _, v := range b.Values {
			if strings.HasPrefix(rest, ": "+v.Definition()+": ") {
				return v.Site.Pos
			}
		}
		return b.Site.Pos
	}
	return f.Word.Pos
}

// Package irtest compiles a small subset of Forth to stack code, for the tests
// of the passes that come after the text interpreter.
//
// It knows the primitives' words, numbers (floats need a point or an e), colon
// definitions, IF ELSE THEN, BEGIN UNTIL AGAIN WHILE REPEAT, DO ?DO LOOP +LOOP
// LEAVE UNLOOP I J, EXIT, RECURSE, ['], {: a F: r W^ p | t -- … :} with TO,
// VARIABLE, "n BUFFER: name", NOINLINE, comments, and the words of the prelude.
// A fault in the source is a fault in the test, and panics.
package irtest

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"forthc/internal/source"
	"forthc/ir"
)

const prelude = `
: 1+ 1 + ; : 1- 1 - ; : 2* 1 lshift ; : 2/ 1 arshift ; : cells 3 lshift ;
: 0= 0 = ; : 0< 0 < ; : 0> 0 > ; : nip swap drop ; : tuck swap over ;
: 2dup over over ; : 2drop drop drop ; : +! swap over @ + swap ! ;
: throw dup if (throw) then drop ;
: (bye) 0 0 0 0 0 94 (syscall) (throw) ;
: (uncaught) (bye) ;
`

type compiler struct {
	program *ir.Program
	file    *source.File
	tokens  [][]int
	pos     source.Pos
	names   map[string]ir.Instr
	word    *ir.Word
	control []int64
	leaves  []int64
	here    uint64
}

// Compile makes a program of text. Its entry runs the word main, if there is
// one, and exits with status 0. An uncaught THROW exits with its code as the
// status, as does "n (bye)". All of the definitions are in Words.
func Compile(text string) *ir.Program {
	c := &compiler{program: &ir.Program{}, names: map[string]ir.Instr{"main": {Op: ir.Invalid}}, here: ir.DataBase}
	for _, op := range ir.Ops() {
		c.names[op.Info().Word] = ir.Instr{Op: op}
	}
	c.names["exit"], c.names["i"], c.names["j"] = ir.Instr{Op: ir.Exit}, ir.Instr{Op: ir.RPick}, ir.Instr{Op: ir.RPick, Arg: 2}
	c.load(&source.File{Name: "prelude.fs", Text: []byte(prelude), Library: true})
	c.load(&source.File{Name: "main.fs", Text: []byte(text)})
	c.load(&source.File{Name: "entry.fs", Text: []byte(": (entry) main 0 (bye) ;"), Library: true})
	p := c.program
	p.Entry, p.Uncaught = Word(p, "(entry)"), Word(p, "(uncaught)")
	p.Maps = []ir.Range{{Addr: ir.TokenBase, Size: 1 << 16}, {Addr: ir.DataBase, Size: c.here&^0xffff + 1<<16}}
	return p
}

// Word returns p's last word of that name.
func Word(p *ir.Program, name string) *ir.Word {
	for i := len(p.Words) - 1; i >= 0; i-- {
		if p.Words[i].Name == name {
			return p.Words[i]
		}
	}
	panic("irtest: no word " + name)
}

func (c *compiler) load(f *source.File) {
	c.program.Files = append(c.program.Files, f)
	c.file, c.tokens = f, regexp.MustCompile(`\\ .*|\( [^)]*\)|\S+`).FindAllIndex(f.Text, -1)
	for len(c.tokens) > 0 {
		switch name := c.next(); {
		case strings.HasPrefix(name, `\ `), strings.HasPrefix(name, "( "):
		case c.word != nil:
			c.compile(name)
		default:
			c.interpret(name)
		}
	}
}

func (c *compiler) next() string {
	t := c.tokens[0]
	c.tokens, c.pos = c.tokens[1:], source.Pos{File: c.file, Offset: t[0]}
	return strings.ToLower(string(c.file.Text[t[0]:t[1]]))
}

func (c *compiler) interpret(name string) {
	p := c.program
	switch name {
	case ":":
		c.word = &ir.Word{ID: len(p.Words), Name: c.next(), Library: c.file.Library}
		c.word.Pos = c.pos
		p.Words = append(p.Words, c.word)
		if !c.word.Library {
			p.Defined = append(p.Defined, c.word)
		}
	case "noinline":
		p.Words[len(p.Words)-1].NoInline = true
	case "variable":
		c.allot(ir.VariableObject, 8)
	default:
		size := c.number(name).Arg
		c.next()
		c.allot(ir.CreatedObject, uint64(size))
	}
}

func (c *compiler) allot(kind ir.ObjectKind, size uint64) {
	name := c.next()
	c.names[name] = ir.Instr{Op: ir.Const, Arg: int64(c.here)}
	c.program.Objects = append(c.program.Objects, ir.Object{Name: name, Kind: kind, Range: ir.Range{Addr: c.here, Size: size}})
	c.here += size&^7 + 16
}

func (c *compiler) number(name string) ir.Instr {
	digits := strings.Replace(name, "$", "0x", 1)
	if n, err := strconv.ParseInt(digits, 0, 64); err == nil {
		return ir.Instr{Op: ir.Const, Arg: n}
	}
	if n, err := strconv.ParseUint(digits, 0, 64); err == nil {
		return ir.Instr{Op: ir.Const, Arg: int64(n)}
	}
	if r, err := strconv.ParseFloat(strings.TrimSuffix(name, "e"), 64); err == nil {
		return ir.Instr{Op: ir.FConst, Arg: int64(math.Float64bits(r))}
	}
	panic(fmt.Sprintf("irtest: %s: undefined word %s", c.pos, name))
}

func (c *compiler) add(in ir.Instr) {
	in.Pos = c.pos
	if in.Op != ir.Invalid {
		c.word.Code = append(c.word.Code, in)
	}
}

func (c *compiler) emit(op ir.Op, arg int64) { c.add(ir.Instr{Op: op, Arg: arg}) }

func (c *compiler) phrase(text string) {
	for _, name := range strings.Fields(text) {
		c.compile(name)
	}
}

func (c *compiler) compile(name string) {
	if i := c.local(name); i >= 0 && c.word.Locals[i].Size > 0 {
		c.emit(ir.LocalAddr, i)
	} else if i >= 0 {
		c.emit(ir.LocalGet, i)
	} else if in, ok := c.names[name]; ok {
		c.add(in)
	} else if !c.special(name) && !c.branch(name) && !c.loop(name) {
		c.add(c.number(name))
	}
}

func (c *compiler) special(name string) bool {
	switch name {
	case ";":
		c.emit(ir.Exit, 0)
		c.names[c.word.Name] = ir.Instr{Op: ir.Call, Callee: c.word}
		c.word = nil
	case "recurse":
		c.add(ir.Instr{Op: ir.Call, Callee: c.word})
	case "[']":
		c.emit(ir.Const, c.token(Word(c.program, c.next())))
	case "rdrop":
		c.phrase("r> drop")
	case "to":
		c.emit(ir.LocalSet, c.local(c.next()))
	case "{:":
		c.locals()
	default:
		return false
	}
	return true
}

func (c *compiler) token(w *ir.Word) int64 {
	p := c.program
	for _, t := range p.Tokens {
		if t.Word == w {
			return int64(t.Addr)
		}
	}
	p.Tokens = append(p.Tokens, ir.Token{Addr: ir.TokenBase + uint64(len(p.Tokens))*ir.TokenSize, Word: w})
	return c.token(w)
}

func (c *compiler) local(name string) int64 {
	i := len(c.word.Locals) - 1
	for i >= 0 && c.word.Locals[i].Name != name {
		i--
	}
	return int64(i)
}

func (c *compiler) locals() {
	w, zeroed, comment := c.word, false, false
	first, next := len(w.Locals), ir.Local{}
	for name := c.next(); name != ":}"; name = c.next() {
		switch {
		case comment || name == "--":
			comment = true
		case name == "|":
			zeroed = true
		case name == "f:":
			next.Class = ir.Float
		case name == "w^":
			next.Size = 8
		default:
			if zeroed {
				c.phrase([...]string{"0", "0e"}[next.Class])
			}
			next.Name, next.Pos = name, c.pos
			w.Locals, next = append(w.Locals, next), ir.Local{}
		}
	}
	for i := len(w.Locals) - 1; i >= first; i-- {
		if w.Locals[i].Size > 0 {
			c.phrase(w.Locals[i].Name + " !")
		} else {
			c.emit(ir.LocalSet, int64(i))
		}
	}
}

func (c *compiler) label() int64 {
	c.word.Labels++
	return int64(c.word.Labels - 1)
}

func push(s *[]int64, x int64) int64 {
	*s = append(*s, x)
	return x
}

func pop(s *[]int64) int64 {
	x := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return x
}

func (c *compiler) branch(name string) bool {
	switch name {
	case "if":
		c.emit(ir.JumpZero, push(&c.control, c.label()))
	case "else":
		orig := pop(&c.control)
		c.emit(ir.Jump, push(&c.control, c.label()))
		c.emit(ir.Label, orig)
	case "then":
		c.emit(ir.Label, pop(&c.control))
	case "begin":
		c.emit(ir.Label, push(&c.control, c.label()))
	case "until":
		c.emit(ir.JumpZero, pop(&c.control))
	case "again":
		c.emit(ir.Jump, pop(&c.control))
	case "while":
		dest := pop(&c.control)
		c.phrase("if")
		push(&c.control, dest)
	case "repeat":
		c.phrase("again then")
	default:
		return false
	}
	return true
}

func (c *compiler) loop(name string) bool {
	switch name {
	case "do":
		push(&c.leaves, c.label())
		c.phrase("swap >r >r begin")
	case "?do":
		c.phrase("over over swap >r >r <>")
		c.emit(ir.JumpZero, push(&c.leaves, c.label()))
		c.phrase("begin")
	case "loop", "+loop":
		c.emit(map[string]ir.Op{"loop": ir.Loop, "+loop": ir.PlusLoop}[name], pop(&c.control))
		c.emit(ir.Label, pop(&c.leaves))
		c.phrase("unloop")
	case "leave":
		c.emit(ir.Jump, c.leaves[len(c.leaves)-1])
	case "unloop":
		c.phrase("rdrop rdrop")
	default:
		return false
	}
	return true
}

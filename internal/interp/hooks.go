package interp

import (
	"slices"
	"strings"

	"forthc/internal/eval"
	"forthc/ir"
)

// hook is a word whose build-time side is in Go. The library gives it a
// run-time side with :RUNTIME; until then it has one that only throws.
type hook struct {
	name   string
	effect string // x for each cell and r for each float, around a dash; or varies
	traits trait
	run    func(in *Interp)
}

type trait uint8

const (
	immediate   trait = 1 << iota
	compileOnly       // it may not be interpreted
	ordinary          // it does not shape the program
	public            // programs can use it, though its name is in parentheses
	private           // they cannot, though it is not

	compiling = immediate | compileOnly
	varies    = "?"
)

func inputHooks() []hook {
	return []hook{
		{"(", "-", immediate, (*Interp).comment},
		{`\`, "-", immediate, (*Interp).skipLine},
		{"parse-name", "-xx", 0, (*Interp).parseNameHook},
		{"(parse-escaped)", "-xx", 0, func(in *Interp) { in.pushText(in.parseEscaped()) }},
		{"refill", "-x", 0, func(in *Interp) { in.push(ir.Flag(in.refill())) }},
		{"save-input", "-xxxx", 0, (*Interp).saveInput},
		{"restore-input", varies, 0, (*Interp).restoreInput},
		{"evaluate", varies, 0, (*Interp).evaluate},
		{"interpret", varies, 0, (*Interp).interpretRest},
		{"execute-parsing", varies, 0, (*Interp).executeParsing},
		{"include", varies, 0, func(in *Interp) { in.includeNamed(false) }},
		{"require", varies, 0, func(in *Interp) { in.includeNamed(true) }},
		{"included", varies, 0, func(in *Interp) { in.includeString(false) }},
		{"required", varies, 0, func(in *Interp) { in.includeString(true) }},
		{"include-file", varies, 0, (*Interp).needInput},
		{"execute-parsing-file", varies, 0, (*Interp).needInput},
		{"(interpret-block)", varies, 0, (*Interp).needInput},
		{"(add-include-folder)", "xx-", 0, func(in *Interp) {
			in.IncludePath = append(slices.Clip(in.IncludePath), string(in.Machine.PopString()))
		}},
		{"sourcefilename", "-xx", 0, func(in *Interp) { in.pushText([]byte(in.posAt(0).File.Name)) }},
		{"sourceline#", "-x", 0, func(in *Interp) { in.push(uint64(in.posAt(0).Line())) }},
	}
}

func dictionaryHooks() []hook {
	return []hook{
		{"'", "-x", 0, func(in *Interp) { in.push(in.xt(in.needEntry())) }},
		{"find-name", "xx-x", 0, func(in *Interp) {
			name := in.Machine.PopString()
			in.refuseLocal(name, in.pos)
			in.push(in.nt(in.find(name)))
		}},
		{"find-name-in", "xxx-x", 0, func(in *Interp) {
			list := in.wordlist(in.pop())
			in.push(in.nt(in.findIn(list, in.Machine.PopString())))
		}},
		{"(defined?)", "xx-x", 0, func(in *Interp) {
			name := in.Machine.PopString()
			in.push(ir.Flag(in.findLocal(name) != nil || in.find(name) != nil))
		}},
		{"(wordlist)", "x-x", 0, func(in *Interp) { in.push(in.newWordlist(in.pop() != 0).id) }},
		{"(newest)", "x-x", 0, func(in *Interp) { in.push(in.nt(in.older(in.wordlist(in.pop()), nil))) }},
		{"(older)", "x-x", 0, func(in *Interp) {
			e := in.popEntry()
			in.push(in.nt(in.older(e.list, e)))
		}},
		{"(forget)", "x-", 0, (*Interp).forget},
		{"latest", "-x", 0, func(in *Interp) { in.push(in.nt(in.latest)) }},
		{"latestnt", "-x", 0, func(in *Interp) { in.push(in.nt(in.latestXT)) }},
		{"nextname", "xx-", 0, func(in *Interp) {
			name := string(in.Machine.PopString())
			in.nextname = &name
		}},
		{"immediate", "-", 0, func(in *Interp) { in.mark(func(e *Entry) { e.Immediate = true }) }},
		{"compile-only", "-", 0, func(in *Interp) { in.mark(func(e *Entry) { e.CompileOnly = true }) }},
		{"create", "-", 0, func(in *Interp) { in.create(ir.CreatedObject) }},
		{"(variable)", "-", 0, func(in *Interp) { in.create(ir.VariableObject) }},
		{"(value)", "xx-x", 0, (*Interp).value},
		{"(freeze)", "-", 0, (*Interp).freeze},
		{"(alias)", "xxx-", 0, (*Interp).alias},
		{"set-does>", "x-", 0, func(in *Interp) { in.setDoes(in.latestXT, in.popEntry()) }},
		{"forward", "-", 0, (*Interp).forward},
		{"(keep)", varies, 0, func(in *Interp) { in.keep(in.appendUse(nil, in.popEntry().target())) }},
		{"(to)", varies, 0, func(in *Interp) { in.to(in.pop(), false) }},
		{"(to,)", "x-", 0, func(in *Interp) { in.to(in.pop(), true) }},
	}
}

func compilerHooks() []hook {
	jump := func(op ir.Op) func(*Interp) { return func(in *Interp) { in.jump(op, in.popLabel()) } }
	block := func(opener string) hook {
		return hook{opener, "-", compiling, func(in *Interp) { in.localsBlock(opener) }}
	}
	return []hook{
		{":", "-", 0, (*Interp).colon},
		{":noname", "-x", 0, (*Interp).noname},
		{";", "-", compiling, (*Interp).semicolon},
		{"[:", "-", immediate, (*Interp).beginQuotation},
		{";]", varies, compiling, (*Interp).endQuotation},
		{"does>", "-", immediate, (*Interp).does},
		{"code", "-", 0, (*Interp).code},
		{";code", "-", compiling, (*Interp).semicolonCode},
		{"recurse", "-", compiling, func(in *Interp) { in.compileUse(in.definition().self) }},
		{"recursive", "-", compiling, func(in *Interp) { in.reveal(in.definition().entry) }},
		{"compile,", "x-", 0, func(in *Interp) { in.compileUse(in.popEntry()) }},
		{"literal", "x-", compiling, func(in *Interp) { in.literal(&in.Machine.Data, 1, ir.LibStore, ir.LibFetch) }},
		{"2literal", "xx-", compiling, func(in *Interp) { in.literal(&in.Machine.Data, 2, ir.LibTwoStore, ir.LibTwoFetch) }},
		{"fliteral", "r-", compiling, func(in *Interp) { in.literal(&in.Machine.Floats, 1, ir.LibFStore, ir.LibFFetch) }},
		{"(string)", "xx-xx", 0, func(in *Interp) { in.pushText(in.Machine.PopString()).ReadOnly = in.compiling() }},
		{"postpone", "-", compiling, func(in *Interp) { in.postpone(in.needEntry()) }},
		{"]]", "-", compiling, (*Interp).postponeAll},

		{"(label)", "-x", 0, func(in *Interp) { in.push(in.newLabel().id) }},
		{"(place)", "x-", 0, func(in *Interp) { in.place(in.popLabel()) }},
		{"(jump,)", "x-", 0, jump(ir.Jump)},
		{"(jump-zero,)", "x-", 0, jump(ir.JumpZero)},
		{"(loop,)", "x-", 0, jump(ir.Loop)},
		{"(+loop,)", "x-", 0, jump(ir.PlusLoop)},
		{"(open)", "xxx-xxx", 0, (*Interp).openItem},
		{"(close)", "xxxx-xx", 0, (*Interp).closeItem},

		block("{"), block("{:"), block("<:"), block("locals|"),
		{"(local)", "xx-", public, (*Interp).localMessage},
		{"scope", "-xxx", compiling, (*Interp).beginScope},
		{"endscope", "xxx-", compiling, (*Interp).endScope},
	}
}

func (in *Interp) needInput() { in.Machine.Need(eval.Input, "input") }

func (in *Interp) defineHooks() {
	for _, table := range [][]hook{inputHooks(), dictionaryHooks(), compilerHooks(), processHooks(), pragmas()} {
		for _, h := range table {
			e := in.builtin(&Entry{Name: h.name, word: in.NewWord(h.name, in.pos)})
			e.Immediate, e.CompileOnly = h.traits&immediate != 0, h.traits&compileOnly != 0
			e.internal = e.internal && h.traits&public == 0 || h.traits&private != 0
			giveStub(e.word, h.effect)
			in.Machine.SetHook(e.word, &eval.Hook{Shapes: h.traits&ordinary == 0, Run: func() { h.run(in) }})
		}
	}
}

// giveStub gives w code that throws, and that has the stated effect for those who call it.
func giveStub(w *ir.Word, effect string) {
	before, after, fixed := strings.Cut(effect, "-")
	if !fixed {
		w.Code = []ir.Instr{{Op: ir.Const}, {Op: ir.Execute}, {Op: ir.Exit}}
		return
	}
	w.Code = throwingCode(w.Pos)
	w.Promised = &ir.Effect{
		In: strings.Count(before, "x"), Out: strings.Count(after, "x"),
		FIn: strings.Count(before, "r"), FOut: strings.Count(after, "r"),
	}
}

func (in *Interp) definePrimitives() {
	primitive := func(name string, op ir.Op, arg int64) {
		in.builtin(&Entry{Name: name, kind: primitiveKind, inline: []ir.Instr{{Op: op, Arg: arg}}, CompileOnly: usesReturnStack(op)})
	}
	for _, op := range ir.Ops() {
		if name := op.Info().Word; name != "" {
			primitive(name, op, 0)
		}
	}
	primitive("i", ir.RPick, 0)
	primitive("i'", ir.RPick, 1)
	primitive("j", ir.RPick, 2)
	primitive("k", ir.RPick, 4)
	in.builtin(&Entry{Name: "exit", kind: exitKind, CompileOnly: true, inline: throwingCode(in.pos)[:2]})
	in.builtin(constant("(heap-base)", ir.HeapBase))
	in.builtin(constant("(heap-end)", ir.HeapEnd))
	in.builtin(constant("(region-size)", ir.RegionSize))
}

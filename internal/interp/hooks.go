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
	run    func()
}

type trait uint16

const (
	immediate   trait = 1 << iota
	compileOnly       // it may not be interpreted
	ordinary          // it does not shape the program
	public            // programs can use it, though its name is in parentheses
	private           // they cannot, though it is not

	// The kinds of eval.Hook.
	parses
	defines
	names
	searches
	nests

	// What stops a hook before it has shaped.
	takesString      // one that is unknown, on top of the stack
	takesStringBelow // one under the top item
	needsInput       // it has no side at build time

	compiling = immediate | compileOnly
	varies    = "?"
)

func inputHooks(in *Interp) []hook {
	r := in.Reader
	includeNamed := func(once bool) func() {
		return func() {
			name, pos := r.needName()
			in.include(name, pos, once)
		}
	}
	includeString := func(once bool) func() {
		return func() { in.include(string(in.Machine.PopString()), in.cur.pos, once) }
	}
	return []hook{
		{"(", "-", immediate | parses, in.comment},
		{`\`, "-", immediate | parses, r.skipLine},
		{"parse-name", "-xx", parses, r.pushName},
		{"(parse-escaped)", "-xx", parses, func() { in.pushText(r.parseEscaped()) }},
		{"refill", "-x", parses, func() { in.push(ir.Flag(r.refill())) }},
		{"save-input", "-xxxx", parses, r.saveInput},
		{"restore-input", varies, parses, r.restoreInput},
		{"evaluate", varies, nests | takesString, func() { in.readWith(r.popString(), in.interpretLine) }},
		{"interpret", varies, parses, func() { r.within(in.interpretLine) }},
		{"execute-parsing", varies, nests | takesStringBelow, in.executeParsing},
		{"include", varies, parses, includeNamed(false)},
		{"require", varies, parses, includeNamed(true)},
		{"included", varies, nests | takesString, includeString(false)},
		{"required", varies, nests | takesString, includeString(true)},
		{"include-file", varies, nests | needsInput, nil},
		{"execute-parsing-file", varies, nests | needsInput, nil},
		{"(interpret-block)", varies, nests | needsInput, nil},
		{"(add-include-folder)", "xx-", 0, func() {
			r.IncludePath = append(slices.Clip(r.IncludePath), string(in.Machine.PopString()))
		}},
		{"sourcefilename", "-xx", 0, func() { in.pushText([]byte(r.posAt(0).File.Name)) }},
		{"sourceline#", "-x", 0, func() { in.push(uint64(r.posAt(0).Line())) }},
	}
}

func dictionaryHooks(in *Interp) []hook {
	r, d, c := in.Reader, in.Dict, in.compiler
	create := func(kind ir.ObjectKind) func() {
		return func() {
			name, pos := r.newName()
			in.create(kind, name, pos)
		}
	}
	return []hook{
		{"'", "-x", parses, func() { in.pushItem(d.xt(in.needEntry())) }},
		{"find-name", "xx-x", searches | takesString, func() {
			name := in.Machine.PopString()
			c.refuseLocal(name, in.cur.pos)
			in.pushItem(d.nt(d.find(name)))
		}},
		{"find-name-in", "xxx-x", searches | takesStringBelow, func() {
			list := d.wordlist(in.pop())
			in.pushItem(d.nt(d.findIn(list, in.Machine.PopString())))
		}},
		{"(defined?)", "xx-x", searches | takesString, func() {
			name := in.Machine.PopString()
			in.push(ir.Flag(c.findLocal(name) != nil || d.find(name) != nil))
		}},
		{"(wordlist)", "x-x", 0, func() { in.pushItem(d.newWordlist(in.pop() != 0).id) }},
		{"(newest)", "x-x", searches, func() { in.pushItem(d.nt(d.older(d.wordlist(in.pop()), nil))) }},
		{"(older)", "x-x", searches, func() {
			e := in.popEntry()
			in.pushItem(d.nt(d.older(e.list, e)))
		}},
		{"(forget)", "x-", 0, func() { r.includes.forget(d.forget(in.popEntry())) }},
		{"latest", "-x", searches, func() { in.pushItem(d.nt(d.newestNamed())) }},
		{"latestnt", "-x", searches, func() { in.pushItem(d.nt(d.newest())) }},
		{"nextname", "xx-", names | takesString, func() {
			name := string(in.Machine.PopString())
			r.nextname = &name
		}},
		{"immediate", "-", 0, func() { d.mark(func(e *Entry) { e.Immediate = true }) }},
		{"compile-only", "-", 0, func() { d.mark(func(e *Entry) { e.CompileOnly = true }) }},
		{"create", "-", defines, create(ir.CreatedObject)},
		{"(variable)", "-", defines, create(ir.VariableObject)},
		{"(value)", "xx-x", defines, in.defineValue},
		{"(freeze)", "-", 0, in.freeze},
		{"(alias)", "xxx-", defines, in.defineAlias},
		{"set-does>", "x-", 0, func() { d.setDoes(in.popEntry()) }},
		{"forward", "-", defines, func() { d.forward(r.newName()) }},
		{"(keep)", varies, 0, func() { in.keep(d.appendUse(nil, in.popEntry().target())) }},
		{"(to)", varies, parses, func() { in.to(in.pop(), false) }},
		{"(to,)", "x-", parses, func() { in.to(in.pop(), true) }},
	}
}

func compilerHooks(in *Interp) []hook {
	r, d, c := in.Reader, in.Dict, in.compiler
	jump := func(op ir.Op) func() { return func() { c.jump(op, c.popLabel()) } }
	block := func(opener string) hook {
		return hook{opener, "-", compiling | parses, func() { in.localsBlock(opener) }}
	}
	return []hook{
		{":", "-", defines, func() { c.begin(d.colonHeader(r.newName())) }},
		{":noname", "-x", 0, c.noname},
		{";", "-", compiling, c.semicolon},
		{"[:", "-", immediate, c.beginQuotation},
		{";]", varies, compiling, c.endQuotation},
		{"does>", "-", immediate, c.does},
		{"code", "-", parses, in.code},
		{";code", "-", compiling | parses, in.semicolonCode},
		{"recurse", "-", compiling, func() { c.compileUse(c.definition().self) }},
		{"recursive", "-", compiling, func() { d.reveal(c.definition().entry) }},
		{"compile,", "x-", 0, func() { c.compileUse(in.popEntry()) }},
		{"literal", "x-", compiling, func() { in.literal(&in.Machine.Data, 1, ir.LibStore, ir.LibFetch) }},
		{"2literal", "xx-", compiling, func() { in.literal(&in.Machine.Data, 2, ir.LibTwoStore, ir.LibTwoFetch) }},
		{"fliteral", "r-", compiling, func() { in.literal(&in.Machine.Floats, 1, ir.LibFStore, ir.LibFFetch) }},
		{"(string)", "xx-xx", 0, in.keepString},
		{"postpone", "-", compiling | parses, func() { c.postpone(in.needEntry()) }},
		{"]]", "-", compiling | parses, in.postponeAll},

		{"(label)", "-x", 0, func() { in.push(c.newLabel().id) }},
		{"(place)", "x-", 0, func() { c.place(c.popLabel()) }},
		{"(jump,)", "x-", 0, jump(ir.Jump)},
		{"(jump-zero,)", "x-", 0, jump(ir.JumpZero)},
		{"(loop,)", "x-", 0, jump(ir.Loop)},
		{"(+loop,)", "x-", 0, jump(ir.PlusLoop)},
		{"(open)", "xxx-xxx", 0, c.openItem},
		{"(close)", "xxxx-xx", 0, c.closeItem},

		block("{"), block("{:"), block("<:"), block("locals|"),
		{"(local)", "xx-", public, c.localMessage},
		{"scope", "-xxx", compiling, c.beginScope},
		{"endscope", "xxx-", compiling, c.endScope},
	}
}

// pragmas are the words with which the library tells the compiler about itself.
// All but the first three apply to the newest definition.
func pragmas(in *Interp) []hook {
	d, c := in.Dict, in.compiler
	return []hook{
		// The names that follow are hidden from programs, or no longer.
		{"internal", "-", private, func() { d.internal = true }},
		{"external", "-", private, func() { d.internal = false }},
		// Like a colon, it starts the code that the executable has for a word that is already defined.
		{":runtime", "-", private, func() { c.redefine(in.needEntry().target().word) }},

		{"noinline", "-", private, func() { d.latestXT.word.NoInline = true }},
		// It works on the return stack of the word that uses it, so its code is copied there.
		{"macro", "-", private, func() { d.latestXT.word.Macro, d.latestXT.CompileOnly = true, true }},
		// The tokens that it executes work on its caller's return stack.
		{"transparent", "-", private, func() { d.latestXT.word.Transparent = true }},
		// ( in out -- ) It has this effect, whatever the tokens that it executes may seem to do.
		{"promised", "xx-", private, func() {
			d.latestXT.word.Promised = &ir.Effect{Out: int(in.pop()), In: int(in.pop())}
		}},
		// Its data describes the running process, so the build can neither read nor write it.
		{"volatile", "-", private, func() { in.volatile = append(in.volatile, d.latestXT.object) }},
	}
}

func (in *Interp) needInput() { in.Machine.Need(eval.Input, "input") }

func (in *Interp) defineHooks() {
	for _, table := range [][]hook{inputHooks(in), dictionaryHooks(in), compilerHooks(in), processHooks(in), pragmas(in)} {
		for _, h := range table {
			e := in.Dict.builtin(&Entry{Name: h.name, word: in.Dict.NewWord(h.name, in.cur.pos)})
			e.Immediate, e.CompileOnly = h.traits&immediate != 0, h.traits&compileOnly != 0
			e.internal = e.internal && h.traits&public == 0 || h.traits&private != 0
			e.word.Hook, e.word.Shapes = true, h.traits&ordinary == 0
			giveStub(e.word, h.effect)
			in.Machine.SetHook(e.word, h.forEvaluator(in.Machine))
		}
	}
}

func (h hook) forEvaluator(m *eval.Machine) *eval.Hook {
	made := &eval.Hook{Shapes: h.traits&ordinary == 0, Run: h.run}
	for kind, t := range [...]trait{eval.Parses: parses, eval.Defines: defines, eval.Names: names, eval.Searches: searches, eval.Nests: nests} {
		if h.traits&t != 0 {
			made.Kind = eval.HookKind(kind)
		}
	}
	switch {
	case h.traits&takesString != 0:
		made.Ready = func() { m.PeekString(0) }
	case h.traits&takesStringBelow != 0:
		made.Ready = func() { m.PeekString(1) }
	case h.traits&needsInput != 0:
		made.Ready = func() { m.Need(eval.Input, "input") }
		made.Run = made.Ready
	}
	return made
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
		in.Dict.builtin(&Entry{Name: name, kind: primitiveKind, inline: []ir.Instr{{Op: op, Arg: arg}}, CompileOnly: usesReturnStack(op)})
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
	in.Dict.builtin(&Entry{Name: "exit", kind: exitKind, CompileOnly: true, inline: throwingCode(in.cur.pos)[:2]})
	in.Dict.builtin(constant("(heap-base)", in.Space.Heap.Last().At(0)))
	in.Dict.builtin(constant("(heap-end)", in.Space.Heap.Last().At(ir.HeapEnd-ir.HeapBase)))
	in.Dict.builtin(constant("(region-size)", ir.Number(ir.RegionSize)))
}

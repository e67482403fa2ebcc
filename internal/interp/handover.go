package interp

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
)

// point is a place in the source, with all that is to be read after it.
type point struct {
	file   *source.File
	offset int
	then   *point
}

// Rest returns where each unfinished file goes on, from the last checkpoint, innermost first.
func (in *Interp) Rest() (rest []source.Pos) {
	for p := in.checkpoint; p != nil; p = p.then {
		rest = append(rest, source.Pos{File: p.file, Offset: p.offset})
	}
	return rest
}

// AtEnd reports whether only comments, and then the end of the source or BYE,
// follow the name at the last checkpoint.
func (in *Interp) AtEnd() bool {
	for i, pos := range in.Rest() {
		text, at := pos.File.Text, pos.Offset
		if i == 0 {
			_, at, _ = parser.Name(text, at)
		}
		for {
			start, end, _ := parser.Name(text, at)
			if start == end {
				break
			}
			name := string(in.fold(text[start:end]))
			if in.forth.names[name] != nil {
				return false
			}
			switch at = end; name {
			case "bye":
				return true
			case `\`:
				at = skipPast(text, at, '\n')
			case "(":
				at = skipPast(text, at, ')')
			case "[then]", "[endif]":
			default:
				return false
			}
		}
	}
	return true
}

func skipPast(text []byte, at int, c byte) int {
	if n := bytes.IndexByte(text[at:], c); n >= 0 {
		return at + n + 1
	}
	return len(text)
}

// ExportDictionary tells the run-time interpreter of every name and every file included.
// The files that the given texts seem to include go into the executable too.
func (in *Interp) ExportDictionary(texts []source.Pos) {
	enter := func(e *Entry, list *wordlist) {
		in.push(in.nt(e))
		in.push(list.id)
		in.Machine.Call(in.Builtin("(enter)").word)
	}
	for _, name := range slices.Sorted(maps.Keys(in.root.names)) {
		if e := in.root.names[name]; e != nil && e.Library {
			enter(e, in.root)
		}
	}
	for _, e := range in.Builtins() {
		enter(e, in.forth)
	}
	for _, e := range in.entries {
		in.refresh(e)
		enter(e, e.list)
	}
	in.exportFiles(texts)
}

func (in *Interp) exportFiles(texts []source.Pos) {
	flags, done := map[string]uint64{}, map[string]bool{}
	export := func(name, identity string, f *source.File) {
		if flags[identity] == 0 {
			flags[identity] = in.Text(cellBytes(ir.Flag(in.includes.seen[identity]))).Body
		}
		if done[name] = true; f == nil {
			in.push(0)
			in.push(0)
		} else {
			in.pushText(f.Text)
		}
		in.pushText([]byte(name))
		in.push(flags[identity])
		in.Machine.Call(in.Builtin("(embed)").word)
	}
	for i := 0; i < len(texts); i++ {
		for _, name := range includedNames(texts[i].File.Text[texts[i].Offset:]) {
			if done[name] {
				continue
			}
			if f, identity, err := in.open(name, texts[i]); err == nil {
				export(name, identity, f)
				in.Files, texts = append(in.Files, f), append(texts, source.Pos{File: f})
			}
		}
	}
	for _, f := range in.includes.log {
		if !done[f.name] {
			export(f.name, f.identity, nil)
		}
	}
}

// includedNames returns the names that follow INCLUDE and REQUIRE in text, and the strings before INCLUDED and REQUIRED.
func includedNames(text []byte) (names []string) {
	for line := range bytes.Lines(text) {
		fields := strings.Fields(string(line))
		for i, field := range fields {
			if field == `\` {
				break
			}
			switch strings.ToLower(field) {
			case "include", "require", "needs":
				names = append(names, fields[i+1:min(i+2, len(fields))]...)
			case "included", "required":
				if i > 0 && strings.HasSuffix(fields[i-1], `"`) {
					names = append(names, strings.Trim(fields[i-1], `"`))
				}
			}
		}
	}
	return names
}

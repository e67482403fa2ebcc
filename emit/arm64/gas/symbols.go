package gas

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"forthc/emit/arm64/mir"
	"forthc/ir"
)

// maxSymbol is the most bytes of a name that its symbol spells out.
const maxSymbol = 64

// spellings say punctuation as Forth programmers do.
var spellings = map[byte]string{
	'!': "store", '"': "quote", '#': "number", '$': "dollar", '%': "percent", '&': "and", '\'': "tick",
	'(': "paren", '*': "star", '+': "plus", ',': "comma", '-': "minus", '.': "dot", '/': "slash",
	':': "colon", ';': "semicolon", '<': "less", '=': "equals", '>': "to", '?': "query", '@': "fetch",
	'[': "bracket", '\\': "backslash", '^': "caret", '`': "backtick", '{': "brace", '|': "bar", '~': "tilde",
	')': "", ']': "", '}': "",
}

var (
	// reserved matches what an assembler may take for a register or an operator, and what a linker defines.
	reserved = regexp.MustCompile(`(?i)^([xwbhsdqvzp]\d+|[xw]zr|[wdfrl]?sp|lr|fp|ip[01]|z[at]\w?|[lar][so][lr]|msl|mul|[su]xt[bhwx]|_.*)$`)
	// asmLabel matches a label that a CODE word defines.
	asmLabel = regexp.MustCompile(`([\w.$]+)\s*:`)
)

// symbolTable counts the uses of each symbol's stem.
type symbolTable map[string]int

// AssignSymbols gives each word's function a symbol of its own, which has a suffix.
func AssignSymbols(funcs []*mir.Function, suffix string) {
	// The program's own words choose first, so that a debugger knows them by their names.
	symbols := newSymbolTable(funcs)
	for _, library := range [...]bool{false, true} {
		for _, f := range funcs {
			if f.Source.Word.Library == library {
				f.Symbol = symbols.add(f.Source.Word) + suffix
				if f.Source.Kernel != nil {
					f.Symbol += ".neon"
				}
			}
		}
	}
}

// newSymbolTable returns a table in which the labels of CODE words are taken.
func newSymbolTable(funcs []*mir.Function) symbolTable {
	t := symbolTable{}
	for _, f := range funcs {
		for _, in := range f.Source.Word.Asm {
			for _, label := range asmLabel.FindAllStringSubmatch(in.Text, -1) {
				t[label[1]] = 1
			}
		}
	}
	return t
}

// add returns a new symbol that reads like w's name: the name itself where an
// assembler allows that, and otherwise such as "less_equals" or "square.2".
func (t symbolTable) add(w *ir.Word) string {
	stem := spell(w)
	t[stem]++
	if t[stem] == 1 && !reserved.MatchString(stem) {
		return stem
	}
	return stem + "." + strconv.Itoa(t[stem])
}

func spell(w *ir.Word) string {
	if w.Startup {
		return "top_level"
	}
	name := w.Name[:min(len(w.Name), maxSymbol)]
	var parts []string
	for i := 0; i < len(name); i++ {
		start := i
		switch spelling, known := spellings[name[i]]; {
		case isSymbolByte(name[i]):
			for i+1 < len(name) && isSymbolByte(name[i+1]) {
				i++
			}
			parts = append(parts, name[start:i+1])
		case known && spelling == "", (name[i] == '-' || name[i] == ' ') && i > 0 && i+1 < len(name):
		case known:
			parts = append(parts, spelling)
		default:
			parts = append(parts, fmt.Sprintf("%02x", name[i]))
		}
	}
	switch stem := strings.Join(parts, "_"); {
	case stem == "":
		return "noname"
	case stem[0] <= '9':
		return "n" + stem
	default:
		return stem
	}
}

func isSymbolByte(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_'
}

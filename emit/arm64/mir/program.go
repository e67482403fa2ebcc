package mir

import (
	"forthc/ir"
	"forthc/regalloc"
)

// Program is what the functions of a module share. It does not change once they start to compile.
type Program struct {
	Module       *ir.Module
	Optimize     bool
	Words        map[*ir.Func]*Function // what a call of each word runs
	Globals      Globals
	HasCodeWords bool
}

// SCC is a strongly connected component of the call graph: a set of words
// that call one another, or one word that is in no such set.
type SCC struct {
	Symbols  map[string]bool // its members'
	CanFail  bool            // a backtrace may start in it, or in what it calls
	Clobbers regalloc.RegSet // what its members may change; set once they are all compiled
}

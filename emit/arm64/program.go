package arm64

import (
	"forthc/ir"
	"forthc/regalloc"
)

// program is what the functions of a module share. It does not change once they start to compile.
type program struct {
	module       *ir.Module
	optimize     bool
	words        map[*ir.Func]*function // what a call of each word runs
	globals      globals
	hasCodeWords bool
}

// scc is a strongly connected component of the call graph: a set of words
// that call one another, or one word that is in no such set.
type scc struct {
	symbols  map[string]bool // its members'
	canFail  bool            // a backtrace may start in it, or in what it calls
	clobbers regalloc.RegSet // what its members may change; set once they are all compiled
}

package ipo

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"forthc/ir"
)

// Remark tells what the inliner did with a call.
type Remark struct {
	Site           *ir.Site // of the call
	Caller, Callee *ir.Word // Caller is not the word of Site, if that has been inlined
	decision
}

// String returns the remark without its position.
func (r Remark) String() string {
	verb := "not inlined"
	if r.inline {
		verb = "inlined"
	}
	text := fmt.Sprintf("%s is %s into %s: %s", r.Callee.Name, verb, r.Caller.Name, r.reason)
	if r.cost != 0 {
		text += fmt.Sprintf(" (%d; the limit is %d)", r.cost, r.limit)
	}
	return text
}

// Remarks gathers the inliner's remarks. A nil one drops them.
type Remarks struct {
	lock sync.Mutex
	list []Remark
}

func (r *Remarks) add(remark Remark) {
	if r != nil {
		r.lock.Lock()
		defer r.lock.Unlock()
		r.list = append(r.list, remark)
	}
}

// Sorted returns the remarks by caller, and then by the position of the call.
func (r *Remarks) Sorted() []Remark {
	return slices.SortedStableFunc(slices.Values(r.list), func(a, b Remark) int {
		return cmp.Or(a.Caller.ID-b.Caller.ID, a.Site.Word.ID-b.Site.Word.ID, a.Site.Pos.Offset-b.Site.Pos.Offset)
	})
}

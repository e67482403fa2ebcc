// Package graph has the walks that the compiler makes over its many graphs:
// of blocks, of calls, and of the objects that point to each other.
//
// A graph is given by functions, so the package knows nothing of the IR. No
// walk recurses, since a path may be as long as the program, and each visits
// nodes in an order that depends only on the order of the edges.
package graph

import "slices"

// ReversePostorder returns the nodes that entry reaches, each before its
// successors but for back edges. It searches the last successor first, so that
// the first one comes first in the result where it can.
//
// The caller keeps the marks: discover is told of each edge as it is followed,
// and reports whether its target is new. For the entry, from is the zero N.
func ReversePostorder[N any](entry N, degree func(N) int, succ func(n N, i int) N, discover func(n, from N) bool) []N {
	type frame struct {
		node N
		left int // successors still to follow
	}
	var order []N
	var none N
	discover(entry, none)
	for path := append(make([]frame, 0, 16), frame{entry, degree(entry)}); len(path) > 0; {
		top := &path[len(path)-1]
		if top.left == 0 {
			order, path = append(order, top.node), path[:len(path)-1]
			continue
		}
		top.left--
		if next := succ(top.node, top.left); discover(next, top.node) {
			path = append(path, frame{next, degree(next)})
		}
	}
	slices.Reverse(order)
	return order
}

// Flood is a worklist: it visits the items of work, and those that the visits
// reach, the latest first. The visits must see to it that this ends.
func Flood[T any](work []T, visit func(item T, reach func(T))) {
	reach := func(item T) { work = append(work, item) }
	for len(work) > 0 {
		item := work[len(work)-1]
		work = work[:len(work)-1]
		visit(item, reach)
	}
}

// Package cfg analyses the control flow of a function in SSA form: the order of its
// blocks, their predecessors, dominators, iterated dominance frontiers, natural
// loops and estimated frequencies.
//
// It changes nothing. A Graph holds until a block or an edge changes. The verifier in
// package ir finds dominators by itself, so that it shares no fault with the optimizer.
package cfg

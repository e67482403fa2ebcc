// Package vector is the loop vectorizer.
//
// A counted loop of one block, whose accesses all step through elements of one
// size, can do an iteration in each lane of a vector. That part becomes an ir.Kernel,
// which is called in the preheader:
//
//	if the trip count is high enough, and no access would overtake another
//		call the kernel for as many whole vectors as there are
//	the loop, for the iterations that are left
//
// Floats are totalled in the loop's order, so every result keeps its bits.
package vector

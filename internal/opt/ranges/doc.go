// Package ranges is range analysis: it finds the interval of each cell at each point of a
// function, and a Summary of those that pass between functions. With them it drops
// tests and masks, and makes divisions cheaper.
package ranges

// Package interval is the arithmetic of range analysis: intervals of signed cells,
// what each operation makes of them, and the ways in which two cells may compare.
//
// Every result holds all the values that the operation can give, also where it wraps.
package interval

// Package floats tests the library's transcendental functions and decimal
// conversion against references in Go, on every engine of the compiler.
package floats

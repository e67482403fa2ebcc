// Package testsuite tests the compiler from outside, through its command line.
// Most tests are data, and each format is described where it is read:
//
//	cases/*.cases    programs with their input and results      casefile_test.go
//	words/*.fs       T{ ... -> ... }T tests of the library      words_test.go
//	translator/*.fs  the same, of code made at run time         translator_test.go
//	codegen/*.fs     the instructions expected of a word        codegen_test.go
//	golden/*.fs      whole listings of IR and assembly          golden_test.go
//	command/*.txtar  sessions with the command line             command_test.go
//	../docs/*.md     the examples in the manual                 docs_test.go
//
// The packages fuzz, scripts and floats compare the engines that package engine offers.
//
// "go test ./testsuite -update" rewrites the golden files and the manual's transcripts.
package testsuite

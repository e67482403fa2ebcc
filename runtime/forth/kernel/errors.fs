\ ABORT, the texts of THROW codes, and the report of one that nothing caught.

internal

2variable abort-text
: abort-with ( c-addr u -- ) abort-text 2! -2 throw ; noinline

\ The texts that EXCEPTION has numbered, newest first: a link, a code and a string.
variable exceptions
-4095 constant first-exception
-544 constant broken-pipe

\ Each line of such a text is a number, a space and what it means.
: look-up {: n addr u -- c-addr u2 :}
  begin u while
    addr u 10 (find-byte) {: length :}
    0 addr begin dup c@ bl <> while swap 10 * over c@ '0' - + swap 1+ repeat
    swap n = if 1+ addr length + over - exit then drop
    addr u length 1+ /string to u to addr
  repeat 0 0 ; noinline

\ Compiles the lines up to an empty one as one string.
: lines: ( "lines" -- )
  pad begin refill drop source nip while source third swap move source nip + 10 over c! 1+ repeat
  pad tuck - 2dup postpone sliteral erase ; immediate

: throw-texts ( -- c-addr u ) lines:
1 Aborted
3 Stack overflow
4 Stack underflow
5 Return stack overflow
6 Return stack underflow
8 Dictionary overflow
9 Invalid memory address
10 Division by zero
11 Result out of range
12 Argument type mismatch
13 Undefined word
14 Interpreting a compile-only word
15 Invalid FORGET
16 Attempt to use zero-length string as a name
17 Pictured numeric output string overflow
18 Parsed string overflow
19 Word name too long
21 Unsupported operation
22 Control structure mismatch
23 Address alignment exception
24 Invalid numeric argument
28 User interrupt
31 >BODY used on non-CREATEd definition
32 Invalid name argument
35 Invalid block number
36 Invalid file position
37 File I/O exception
38 Non-existent file
39 Unexpected end of file
42 Floating-point divide by zero
43 Floating-point result out of range
44 Floating-point stack overflow
45 Floating-point stack underflow
46 Floating-point invalid argument
49 Search-order overflow
50 Search-order underflow
59 ALLOCATE failed
60 FREE failed
61 RESIZE failed
77 Malformed xchar
78 SUBSTITUTE failed
513 Operation not permitted
514 No such file or directory
516 Interrupted system call
517 Input/output error
521 Bad file descriptor
524 Cannot allocate memory
525 Permission denied
526 Bad address
528 Device or resource busy
529 File exists
530 Invalid cross-device link
532 Not a directory
533 Is a directory
534 Invalid argument
536 Too many open files
539 File too large
540 No space left on device
541 Illegal seek
542 Read-only file system
544 Broken pipe
548 File name too long
551 Directory not empty
552 Too many levels of symbolic links
634 Disk quota exceeded
2048 Deferred word is not set
4000 Locals stack overflow
4001 A word works on a part of the return stack that is out of its reach

;

\ Gives an empty string for a code that has no text.
: (error-text) {: n -- c-addr u :}
  n -2 = if abort-text 2@ dup if exit then 2drop -1 to n then
  exceptions @ begin dup while
    dup cell+ @ n = if 2 cells + 2@ exit then @
  repeat drop
  n negate throw-texts look-up ;

\ What the run-time interpreter has to add to a report, such as the name that it could not find.
2variable error-detail volatile
variable detailed-code volatile  \ the THROW that it is about

: report ( c-addr u -- ) 2 (write-all) drop ; noinline

: report-code {: n | text[ 24 ] -- :}
  s" uncaught exception " report  n 0< if s" -" report then
  n abs 10 text[ 24 + (u>text) text[ 24 + over - report ;

: report-throw {: n -- :}
  s" error: " report
  n (error-text) dup if report else 2drop n report-code then
  n detailed-code @ = if error-detail 2@ report then  s\" \n" report ;

\ Output is flushed first; if that fails too, the first error is still the one to report.
\ A closed pipe gets here only if SIGPIPE is ignored, and then ends the program as the signal would.
: (uncaught) {: n -- :}
  n broken-pipe = if run-exit-hooks 141 exit-process then
  write-output drop
  n report-throw  (backtrace)  run-exit-hooks  1 exit-process ;

external

: abort ( i*x -- ) -1 throw ;
: abort" ( "text<quote>" -- ) postpone if postpone s" postpone abort-with postpone then ; compiling

: exception {: addr u -- n :}
  exceptions @ if exceptions @ cell+ @ 1- else first-exception then {: n :}
  here addr over u dup allot move  align
  here exceptions @ , exceptions !  n ,  u 2,  n ;

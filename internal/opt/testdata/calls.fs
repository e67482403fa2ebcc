\ Recursion, and what passes between words.

: scaled ( n factor unused -- n' unused ) >r * r> ; noinline
: constant-argument ( x y -- n ) 8 swap scaled drop 8 0 scaled drop ;  \ want const=0 call=2 result=2

: gcd ( x y -- n ) dup if tuck mod recurse else drop then ;  \ want call=0 loop:if=1
: triangle ( n -- sum ) dup if dup 1- recurse + then ;  \ want call=0
: gathered ( x y -- n ) 63 and triangle + ;
: alternating ( n -- x ) dup if dup 1- recurse - then ;
: not-gathered ( x y -- n ) 63 and alternating + ;
: fib ( n -- f ) dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;  \ want call=1
: unfolded ( x y -- n ) 15 and fib + ;
: endless ( n -- n ) 1+ recurse 1+ ;  \ want call=1
: handed-on ( unused n -- x ) dup if 1- tuck recurse 3 * swap - else nip then ;
: only-handed-on ( x y -- n ) 7 and handed-on ;
: mixed ( n -- x ) dup 2 < if exit then dup 1 and if 1- recurse else dup 2/ recurse + then ;  \ want call=0
: partly-gathered ( x y -- n ) 255 and mixed + ;

\ Inlining.

: square ( n -- n ) dup * ;
: magnitude ( n -- n ) dup 0< if negate exit then ;
: kept ( n -- n ) 1+ ; noinline
: mix ( n -- n ) dup 13 lshift xor dup 7 rshift xor dup 17 lshift xor 3 * 5 + ;

: small ( x y -- n ) square swap magnitude + ;  \ want call=0
: refused ( x y -- n ) + kept ;  \ want call=1
: once-through ( x y -- n ) mix swap mix - ;  \ want call=2
argc @ 1 once-through drop
: in-loop ( x y -- n ) 7 and 0 ?do mix loop ;  \ want call=0

\ Jump threading, selections, jump tables, and the stacks in memory.

variable seen
: note ( n -- ) seen +! ; noinline
: digit? ( c -- flag ) dup 48 < if drop false exit then 58 < ;

: threaded ( x y -- n ) digit? if 1 note else 2 note then seen @ + ;  \ want if=2 select=0
: tested-twice ( x y -- n ) dup if 1 note then if 2 note then seen @ + ;  \ want if=1
: chosen ( x y -- n ) 5 > if 1+ else 2* then ;  \ want if=0 select=1
: larger ( x y -- n ) 2dup < if swap then drop ;  \ want if=0 max=1
: too-slow ( x y -- n ) dup 0> if (udiv) else drop then ;  \ want if=1 select=0

: dense ( x y -- n )
  case 0 of 1 note endof 1 of 1+ endof 2 of 2* endof 3 of negate endof 5 of 9 note endof 8 of invert endof endcase ;
  \ want switch=1 if=0
: sparse ( x y -- n )
  case -256 of 1+ endof -7 of 2* endof 63 of 3 * endof 1000 of 4 + endof $100000001 of 5 xor endof
    $8000000000000000 of 6 - endof $7fffffffffffffff of 7 or endof 63 of 0 and endof endcase ;  \ want switch=0 lt=1

: spread ( a flag -- a | a a a ) if dup dup then ;
: pushed-and-popped ( x y -- n ) 2dup + true spread + + + + ;  \ want stackstore=0 stackload=0

\ A cycle with two ways in is no loop, and must come through as it is.
: two-ways-in {: x y -- n :}
  y 15 and x 1 and if begin 1 seen +! 1- [ 1 cs-roll ] then seen @ x + to x 1- dup 0< until x + ;

\ Instruction selection, frames and calls. The format is in ../codegen_test.go.

variable total
create squares 100 cells allot

: shifted ( a b -- n ) 3 lshift xor ;
\ has: ^eor .*lsl #3
: extended ( a b -- n ) 255 and + ;
\ has: ^add .*uxtb
: tripled ( n -- n ) 3 * ;
\ has: ^add .*lsl #1
: less-product ( a b c -- n ) * - ;
\ has: ^msub
: without ( a b -- n ) invert and ;
\ has: ^bic
: bit-field ( x -- u ) 5 rshift 63 and ;
\ has: ^ubfx
: rotated ( x -- x ) dup 13 lshift swap 51 rshift or ;
\ has: ^ror
: counts ( n a b -- n ) < - ;
\ has: ^cinc
\ at most: 3
: as-bit ( a b -- 0|1 ) = 1 and ;
\ has: ^cset\b
\ at most: 3
: both ( a b c -- flag ) over < -rot < and ;
\ has: ^ccmp
\ at most: 4
: clipped ( n -- n ) 0 max ;
\ at most: 2
: carries ( d d -- d ) d+ ;
\ has: ^adds
\ at most: 4

: on-bit ( x addr -- ) over 8 and if ! else 2drop then ;
\ has: ^tbn?z
\ lacks: ^(cmp|tst|and)
: on-zero ( x addr -- ) dup if ! else 2drop then ;
\ has: ^cbn?z
: on-order ( x y addr -- ) >r 2dup < if r@ ! r> cell+ ! else 2drop rdrop then ;
\ has: ^b\.(lt|ge)
\ lacks: ^cset

: global ( n -- ) total ! ;
\ has: ^str x0, \[x2[59]
\ at most: 2
: element ( addr i -- x ) cells + @ ;
\ has: ^ldr x0, \[x0, x1, lsl #3\]
: neighbours ( addr -- n ) dup @ swap cell+ @ * ;
\ has: ^ldp
: summed ( addr u -- n ) 0 -rot bounds ?do i c@ + loop ;
\ loop has: ^ldrb .*\], #1
\ loop at most: 4
: hoisted ( x n -- x ) 0 ?do $123456789abcdef xor 12345678901 * loop ;
\ loop lacks: ^mov
: short-copy ( from to -- ) 32 move ;
\ at most: 5

: runs ( i*x xt -- j*x ) execute ;
\ has: ^br x16
: exits-early ( addr -- n ) dup if dup @ recurse swap cell+ @ recurse 3 * - then ;
\ has: \Acbn?z x0
: capitals ( addr u -- ) bounds ?do i c@ [char] a >= if i c@ 32 - i c! then loop ;
\ has: ^ldrb .*\], #1
: sum32 ( a b -- u ) + $ffffffff and ;
\ has: ^add w0
: rotate32 ( addr -- u ) l@ dup 5 lshift swap 27 rshift or $ffffffff and ;
\ has: ^ror w0

: chosen ( n -- )
  case 0 of 1 . endof 1 of cr endof 2 of space endof 3 of 7 emit endof 4 of decimal endof 5 of hex endof endcase ;
\ has: ^br x16
: escapes ( F: cx cy -- ) ( -- n )
  0e 0e {: f: cx f: cy f: x f: y :}
  0 begin  1+  x x f* y y f* f- cx f+  x y f* 2e f* cy f+  to y to x  x x f* y y f* f+ 4e f> until ;
\ loop lacks: ^(ld|st|bl|fmadd)
: rare-calls ( a b -- ) 0< if ." a" cr then 0< if ." b" cr then ;
\ has: \Atbn?z x1, #63

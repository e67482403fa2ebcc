\ Ranges and division.

variable seen
: note ( n -- ) seen +! ; noinline

: known-signs ( x y -- n ) 255 and 1+ swap 1 rshift swap / ;  \ want div=0 udiv=1 throw=0 if=0
: known-divisor ( x y -- n ) 1 max mod ;  \ want mod=0 sdiv=1 throw=0
: guarded ( x y -- n ) dup if / else drop then ;  \ want throw=0
: by-an-index ( x y -- n ) 15 and 2 + 1 do dup i mod note loop seen @ + ;  \ want mod=0 throw=0
: by-a-constant ( x y -- n ) + 10 /mod xor ;  \ want div=0 mod=0 sdiv=0 umulh=1
: digits ( x y -- n ) 1 rshift begin dup while 10 /mod >r + r> repeat drop ;  \ want umulh=1 xor=0
: already-small ( x y -- n ) dup 10 u< if 15 and + else drop then ;  \ want and=0
: implied ( x y -- n ) 2dup < if 2dup <= if 1 note else 2 note then then + seen @ + ;  \ want if=1 call=1
: may-wrap ( x y -- n ) drop dup 0> if 1+ 0> then ;  \ want gt=2
: scaled ( x y -- n ) 50 arshift swap 255 and 7 */ ;  \ want smulh=0 call=0
: turns-zero ( x y -- n ) dup if over 7 and 0 ?do dup 0= if 1 note then 2/ loop then + seen @ + ;

\ Intervals pass between words.
variable seed  1 seed !
: random ( x y -- n ) + seed @ 16807 * 2147483647 mod dup seed ! + ;  \ want xor=0
: low-byte ( x -- c ) 255 and ; noinline
: tenth ( u -- u ) 10 / ; noinline
: through-calls ( x y -- n ) low-byte dup tenth swap 7 / + + ;  \ want xor=0
variable patched
: patched-below-zero ( x y -- n ) 255 and patched ! 1 and if 255 patched 7 + c! 0 note then 1 note patched @ 7 / ;
: follows-to-zero {: x y -- n :} x 0= if 0 exit then x {: z :} y 7 and 0 ?do z 0= if 1 note then x to z x 2/ to x loop seen @ ;

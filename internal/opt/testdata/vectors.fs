\ Loops that become kernels, and counts of bits.

create row 256 cells allot  create text 256 allot

: summed ( x y -- n ) row ! 200 0 do row i cells + @ + loop ;  \ want call=1 load=0 if=0
: counted {: x y -- n :} y text c! 0 text 256 bounds do i c@ x = - loop ;  \ want call=1
: chained ( x y -- n ) row ! 200 0 do row i cells + dup @ 1+ swap cell+ ! loop row 99 cells + @ + ;  \ want call=0
: short ( x y -- n ) row ! 8 0 do row i cells + @ + loop ;  \ want call=0

: ones ( x y -- n ) begin dup while dup 1- and swap 1+ swap repeat drop ;  \ want popcount=1 loop:if=0
: at-least-once {: x y -- n :} y begin x +  y y 1- and to y  y 0= until ;  \ want popcount=1 if=0
: ones-summed ( x y -- n ) begin dup while tuck + swap dup 1- and repeat drop ;  \ want popcount=0

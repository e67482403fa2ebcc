\ Folding, algebra, value numbering and dead code.

: folds ( x y -- n ) 2drop 3 4 + 5 * 2 lshift ;  \ want const=1 add=0 mul=0
: offsets ( x y -- n ) drop 1+ 1+ 5 - 10 + ;  \ want add=1 sub=0
: cancels ( x y -- n ) over + swap - ;  \ want add=0 sub=0
: scales ( x y -- n ) drop 4 * cells ;  \ want shl=1 mul=0
: numbers ( x y -- n ) 2dup * rot rot swap * xor ;  \ want mul=0 xor=0
: masks ( x y -- n ) drop 15 and 255 and 1 lshift 31 and ;  \ want and=1
: floors ( x y -- n ) 8 (div) swap 16 (mod) + ;  \ want div=0 mod=0 sar=1 and=1
: halves ( x y -- n ) drop s>f 4e f/ 2e f* f>s ;  \ want fdiv=0 fmul=1 fadd=1
: dead ( x y -- n ) 2dup * drop 0 if 1+ then drop ;  \ want mul=0 if=0 add=0
: not-less ( x y -- n ) < 0= ;  \ want ge=1 eq=0
: twice-not ( x y -- n ) u< 0= 0= invert ;  \ want uge=1 eq=0 not=0
: unordered ( x y -- n ) (bits>f) (bits>f) f< 0= ;  \ want flt=1 not=1 fge=0
: flag-mask ( x y -- n ) over < and ;  \ want select=1 and=0
: may-fault ( addr -- ) @ drop ;  \ want load=1
: same-operands ( x y -- n ) 2dup u< -rot u> - 0= ;  \ want eq=1 ult=0 ugt=0
: between ( x y -- n ) + dup 48 >= swap 64 < and ;  \ want ule=1 and=0
: outside ( x y -- n ) + dup -7 < swap 8 > or ;  \ want ugt=1 or=0

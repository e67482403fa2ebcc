\ CATCH of a word that cannot fault.

create items 16 cells allot
variable tries
: checked ( n -- n ) 1 tries +! dup 7 and 0= if 5 throw then 3 * ;
: item ( i -- addr ) dup 16 u>= abort" no such item" cells items + ;
: bump ( n i -- old new ) item dup @ >r tuck +! @ r> swap ;
: halve ( n -- ) ( F: r -- r ) dup 0< if throw else drop then 2e f/ ;
: peek ( i -- x ) 1 and 40 lshift items + @ ;
: two ( -- a b ) tries @ 1 and throw 3 4 ;

: explicit ( x y -- n ) ['] checked catch if drop 1 then + tries @ + ;  \ want catch=0 throw=0 stackstore=0
: by-zero ( x y -- n ) [: / ;] catch ?dup if nip nip then ;  \ want catch=0 throw=0 stackstore=0
: in-bounds ( x y -- n ) ['] bump catch ?dup if nip nip else 3 * + then ;  \ want catch=0
: with-floats ( x y -- n ) swap s>f ['] halve catch ?dup if nip fdrop else f>s then ;  \ want catch=0
: no-arguments ( x y -- n ) tries +! ['] two catch 0= if * + then ;  \ want catch=0
: may-fault ( x y -- n ) ['] peek catch ?dup if nip then + ;  \ want catch=1
: may-underflow ( i*x n -- j*x ) 0 ?do drop loop ['] checked catch ;  \ want catch=1

\ Structures: those of the Facility word set, and Gforth's STRUCT.

\ A field is a colon definition, so that each use becomes one addition of a
\ constant, and no data space is taken.
: +field ( n1 n2 "name" -- n3 )
  over {: offset :} +
  >r : offset postpone literal postpone + postpone ; r> ;

: naligned {: addr n -- addr2 :} addr n + 1- n negate and ;
: nalign ( addr1 n -- addr2 ) naligned ;

internal

: natural-field ( n1 size "name" -- n2 ) tuck naligned swap +field ;

external

: cfield: ( n1 "name" -- n2 ) 1 +field ;
: wfield: ( n1 "name" -- n2 ) 2 natural-field ;
: lfield: ( n1 "name" -- n2 ) 4 natural-field ;
: xfield: ( n1 "name" -- n2 ) 8 natural-field ;
: field: ( n1 "name" -- n2 ) cell natural-field ;
: 2field: ( n1 "name" -- n2 ) aligned 2 cells +field ;
: ffield: ( n1 "name" -- n2 ) 8 natural-field ;
: sffield: ( n1 "name" -- n2 ) 4 natural-field ;
: dffield: ( n1 "name" -- n2 ) 8 natural-field ;

\ The name is a VALUE until the size is known, and a constant from then on.
: extend-structure ( n "name" -- struct-sys n ) 0 value latestxt swap ;
: begin-structure ( "name" -- struct-sys 0 ) 0 extend-structure ;
: end-structure ( struct-sys n -- ) 2dup swap >body !  swap name>string nextname constant ;

\ In Gforth's structures a type is a pair: its alignment and its size.

1 0 2constant struct
1 1 2constant char%
cell cell 2constant cell%
cell 2 cells 2constant double%
8 8 2constant float%
4 4 2constant sfloat%
8 8 2constant dfloat%

: field ( align1 offset1 align size "name" -- align2 offset2 )
  {: alignment size :} alignment naligned size +field  swap alignment max swap ;

: (field) ( "name" -- ) create does> ( addr1 -- addr2 ) @ + ;
: end-struct ( align size "name" -- ) over naligned 2constant ;
: %alignment ( align size -- align ) drop ;
: %size ( align size -- size ) nip ;
: %align {: alignment size -- :} here negate alignment 1- and allot ;
: %allot {: alignment size -- addr :} alignment size %align  here size allot ;
: %allocate ( align size -- addr ior ) nip allocate ;
: %alloc ( align size -- addr ) %allocate throw ;

\ Conditional compilation.

internal

: next-name ( "name" -- c-addr u ) begin parse-name dup 0= while refill while 2drop repeat then ;

\ The second string is in upper case.
: names? {: a1 u1 a2 u2 -- flag :}
  u1 u2 <> if false exit then
  u1 0 ?do a1 i + c@ toupper a2 i + c@ <> if false unloop exit then loop true ;

: nesting-after {: level addr u -- level2 :}
  addr c@ '[' <> if level exit then
  addr u s" [IF]" names?  addr u s" [IFDEF]" names? or  addr u s" [IFUNDEF]" names? or if level 1+ exit then
  addr u s" [THEN]" names?  addr u s" [ENDIF]" names? or if level 1- exit then
  addr u s" [ELSE]" names? level 1 = and if 0 else level then ;

external

: [else] ( "text" -- )
  1 begin next-name dup while nesting-after dup 0= until else 2drop then drop ; immediate

: [if] ( flag "text" -- ) 0= if postpone [else] then ; immediate
: [then] ( -- ) ; immediate
: [defined] ( "name" -- flag ) parse-name (defined?) ; immediate
: [undefined] ( "name" -- flag ) postpone [defined] 0= ; immediate

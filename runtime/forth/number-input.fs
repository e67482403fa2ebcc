\ Integers from text, in the notations of parser/number.go.

: digit? ( char -- n true | false ) char>digit dup base @ u< dup 0= if nip then ;
: convert ( ud1 c-addr1 -- ud2 c-addr2 ) 1+ -1 1 rshift >number drop ;

internal

: prefix>base ( char -- base|0 )
  case '$' of 16 endof '#' of 10 endof '&' of 10 endof '%' of 2 endof 0 swap endcase ;

\ A byte that does not start the shortest UTF-8 sequence of some value stands for itself.
: first-character {: addr u | w^ bytes -- char size :}
  addr u first-xchar {: char :}
  bytes char bytes xc!+ over - {: sequence size :}
  addr u sequence size string-prefix? if char size else addr c@ 1 then ;

: char-literal? {: addr u -- char flag :}
  u 2 < addr u first-char ''' <> or if 0 false exit then
  addr 1+ u 1- first-character {: char size :}
  addr u size 1+ /string
  dup 0= -rot s" '" str= or  char swap ;

: hex-prefix? {: addr u -- flag :} u 2 > base @ 34 u< and dup if drop addr 2 s" 0X" names? then ;

\ Leaves no digits if a point comes first.
: refuse-point ( c-addr u1 -- c-addr u2 ) 2dup first-char '.' <> and ;

: integer-prefix ( c-addr1 u1 -- c-addr2 u2 radix negative? )
  '-' skip-char? {: negative? :}
  2dup first-char prefix>base ?dup if
    >r 1 /string  negative? 0= if '-' skip-char? to negative? then  refuse-point r> negative? exit
  then
  2dup hex-prefix? if 2 /string 16 else refuse-point base @ then negative? ;

\ Reads a number modulo 2^128, and sets DPL. If it fails, d is what the digits before the fault make.
: digits>integer? ( c-addr u radix negative? -- d flag )
  -1 {: addr u radix negative? decimals :}
  0 0  u 0= if false exit then
  addr u bounds do
    i c@ '.' = if 0 to decimals else
      i c@ char>digit {: lo hi digit :}
      digit radix u>= if lo hi false unloop exit then
      digit hi radix *  lo radix um* d+  decimals dup 0>= - to decimals
    then
  loop
  negative? if dnegate then  decimals dpl !  true ;

: integer? ( c-addr u -- d flag ) integer-prefix digits>integer? ;

external

\ As in Gforth, no point may follow 0X here, though one may in a literal.
: s>number? ( c-addr u -- d flag )
  dpl on  2dup char-literal? if nip nip 0 true exit then drop
  integer-prefix 2swap refuse-point 2swap digits>integer? ;
: s>unumber? ( c-addr u -- ud flag ) 2dup '-' scan nip 0= >r s>number? r> and ;
: s>number ( c-addr u -- d ) s>number? drop ;

\ The top item tells a single from a double, for which it is DPL plus one.
: snumber? ( c-addr u -- 0 | n -1 | d +n )
  s>number? if dpl @ 0< if drop -1 else dpl @ 1+ then else 2drop 0 then ;

: number? {: text -- text 0 | n -1 | d +n :} text count snumber? dup 0= if text swap then ;
: number ( c-addr -- d ) count s>number? 0= abort" not a number" ;

\ Literals, in the notations of internal/interp/number.go.

internal

: char-literal? {: addr u -- char flag :}
  u 2 < addr c@ ''' <> or if 0 false exit then
  addr 1+ u 1- first-xchar {: char :}
  addr u  char addr 1+ c@ = if 2 else char xc-size 1+ then /string
  dup 0= -rot s" '" str= or  char swap ;

: hex-prefix? {: addr u -- flag :} u 2 > base @ 34 u< and dup if drop addr 2 s" 0X" names? then ;

: integer-prefix ( c-addr1 u1 -- c-addr2 u2 radix negative? )
  '-' skip-char? {: negative? :}
  2dup first-char prefix>base ?dup if
    >r 1 /string  negative? 0= if '-' skip-char? to negative? then  r> negative? exit
  then
  2dup hex-prefix? if 2 /string 16 else base @ then negative? ;

\ Reads a number modulo 2^128, and sets DPL.
: integer? ( c-addr u -- d flag )
  integer-prefix -1 {: addr u radix negative? decimals :}
  0 0  u 0= addr u first-char '.' = or if false exit then
  addr u bounds do
    i c@ '.' = if 0 to decimals else
      i c@ char>digit {: lo hi digit :}
      digit radix u>= if 0 0 false unloop exit then
      digit hi radix *  lo radix um* d+  decimals dup 0>= - to decimals
    then
  loop
  negative? if dnegate then  decimals dpl !  true ;

\ Pushes what a name stands for, and gives the word that compiles that.
: literal-of {: addr u -- i*x xt :}
  addr u char-literal? if dpl on ['] literal exit then drop
  addr u integer? if dpl @ 0< if drop ['] literal else ['] 2literal then exit then 2drop
  addr u string>float if ['] fliteral exit then
  addr c@ '"' = if addr 1+ parse-from (parse-escaped) ['] 2literal exit then
  addr c@ '`' = if addr u 1 /string search-order ?dup if name>interpret ['] literal exit then then
  addr u undefined ; noinline

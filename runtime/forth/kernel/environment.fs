\ ENVIRONMENT?, and what it answers.

internal

\ Compiles a branch that takes the query and goes on, if the query is the parsed name.
: query: ( "name" -- orig ) ]] 2dup [[ parse-name postpone sliteral ]] names? if 2drop [[ ; immediate
: answer ( orig -- ) ]] true exit then [[ ; immediate

\ Each of these is present, with its extensions.
: word-sets ( -- c-addr u )
  s" CORE BLOCK DOUBLE EXCEPTION FACILITY FILE FLOATING LOCALS MEMORY-ALLOC SEARCH-ORDER STRING TOOLS XCHAR " ;

: word-set? {: addr u -- flag :}
  u 4 > if addr u + 4 - 4 s" -EXT" names? if u 4 - to u then then
  word-sets begin dup while
    2dup bl (find-byte) {: length :}
    over addr u rot length names? if 2drop true exit then
    length 1+ /string
  repeat nip ;

\ Holds 0, or the token that answers from ENVIRONMENT-WORDLIST once a program has asked for that.
variable own-answers

external

: environment? ( c-addr u -- false | i*x true )
  own-answers @ if 2dup 2>r own-answers perform if 2rdrop true exit then 2r> then
  2dup word-set? if 2drop true true exit then
  query: /COUNTED-STRING 255 answer
  query: /HOLD /hold answer
  query: /PAD $800000 answer
  query: ADDRESS-UNIT-BITS 8 answer
  query: FLOORED true answer
  query: MAX-CHAR 255 answer
  query: MAX-N $7fffffffffffffff answer
  query: MAX-U -1 answer
  query: MAX-D -1 $7fffffffffffffff answer
  query: MAX-UD -1 -1 answer
  query: MAX-FLOAT 1.7976931348623157e308 answer
  query: STACK-CELLS $100000 answer
  query: RETURN-STACK-CELLS $100000 answer
  query: FLOATING-STACK $100000 answer
  query: #LOCALS 1024 answer
  query: WORDLISTS max-order answer
  query: XCHAR-ENCODING s" UTF-8" answer
  query: MAX-XCHAR $10ffff answer
  query: XCHAR-MAXMEM 4 answer
  query: GFORTH s" 0.7.9" answer
  query: OS-CLASS s" unix" answer
  query: FORTHC true answer
  2drop false ;

\ Gforth's $-strings. A string variable holds 0, or the address of an allocated
\ block: a cell with the length, and then the bytes.

internal

\ Sizes are rounded up to a power of two, so that appending takes constant time on average.
: string-capacity ( u -- size ) cell+ 1- 15 or -1 swap (clz) rshift 1+ ;

external

: $@ ( $addr -- c-addr u ) @ dup if dup cell+ swap @ else 0 then ;
: $@len ( $addr -- u ) $@ nip ;
: $free ( $addr -- ) dup @ free throw off ;
: $off ( $addr -- ) $free ;

: $!len {: u string -- :}
  u largest-block u> out-of-memory and throw
  string @ 0=  u string-capacity string $@len string-capacity <> or if
    string @ u string-capacity resize throw string !
  then
  u string @ ! ;

: $+!len {: u string -- addr :} string $@len  dup u + string $!len  string @ cell+ + ;

\ The new text may be a part of the old one.
: $! {: addr u string | w^ new -- :}
  addr u new $+!len u move  string $free  new @ string ! ;

: $+! {: addr u string -- :}
  string $@ {: old length :}
  u string $+!len {: dest :}
  addr old - length u< if addr old - string @ cell+ + else addr then dest u move ;

: c$+! ( char $addr -- ) 1 swap $+!len c! ;
: $init ( $addr -- ) 0 0 rot $! ;
: $. ( $addr -- ) $@ type ;

: $ins {: addr u string offset -- :}
  offset string $@len umin  u string $+!len drop
  >r addr u string $@ r> /string insert ;

: $del {: string offset u -- :}
  string $@ offset safe/string  u over umin to u  u delete
  string $@len u - string $!len ;

: $over {: addr u string offset -- :}
  string $@len {: length :}
  offset u + length u> if offset u + length - dup string $+!len swap blank then
  addr string $@ drop offset + u move ;

: $iter ( i*x $addr char xt -- j*x )
  {: char xt :} $@ begin dup while char $split 2>r xt execute 2r> repeat 2drop ;

: $+slurp ( fid $addr -- ) swap slurp-fid over >r rot $+! r> free throw ;
: $slurp ( fid $addr -- ) dup $free $+slurp ;
: $+slurp-file ( c-addr u $addr -- ) -rot slurp-file over >r rot $+! r> free throw ;
: $slurp-file ( c-addr u $addr -- ) dup $free $+slurp-file ;
: $variable ( "name" -- ) variable ;

\ An array of strings is a string of string variables.

: $[]# ( $[]addr -- u ) $@len cell / ;

: $[] {: n array -- $addr :}
  n 1+ cells array $@len - dup 0> if dup array $+!len swap erase else drop then
  array $@ drop n cells + ;

: $[]! ( c-addr u n $[]addr -- ) $[] $! ;
: $[]+! ( c-addr u n $[]addr -- ) $[] $+! ;
: $+[]! ( c-addr u $[]addr -- ) dup $[]# swap $[]! ;
: $[]@ ( n $[]addr -- c-addr u ) 2dup $[]# u< if $[] $@ else 2drop 0 0 then ;
: $[]map ( i*x $[]addr xt -- j*x ) {: array xt :} array $[]# 0 ?do i array $[]@ xt execute loop ;
: $[]. {: array -- :} array $[]# 0 ?do i array $[]@ type cr loop ;
: $[]free {: array -- :} array $[]# 0 ?do i array $[] $free loop  array $free ;
: $[]variable ( "name" -- ) variable ;

internal

: split-lines {: addr u array -- :}
  array $[]free
  addr u begin dup while
    2dup line-length  third over array $+[]! /string
    2dup s\" \r\n" string-prefix? 1 swap - safe/string
  repeat 2drop  addr free throw ;

external

: $[]slurp ( fid $[]addr -- ) >r slurp-fid r> split-lines ;
: $[]slurp-file ( c-addr u $[]addr -- ) >r slurp-file r> split-lines ;

\ Output into a string

internal

-1 constant string-outfile
variable output-string
variable temporary-string

: (redirected-type) ( c-addr u -- )
  outfile-id string-outfile = if output-string @ $+! else outfile-id write-file throw then ;

external

: $exec ( i*x xt $addr -- j*x )
  output-string @ {: old :} output-string !
  string-outfile ['] outfile-execute catch  old output-string !  throw ;

: >string-execute ( i*x xt -- j*x c-addr u )
  {: | w^ string :} string $exec  string $@ save-mem  string $free ;

: $tmp ( i*x xt -- j*x c-addr u )
  {: | w^ string :} string $exec
  temporary-string $free  string @ temporary-string !  temporary-string $@ ;

\ Stacks are strings of cells, with the top last.

: stack ( n -- stack ) drop align here 0 , ;
: stack: ( n "name" -- ) drop variable ;
: stack# ( stack -- u ) $[]# ;
: >stack ( x stack -- ) cell swap $+!len ! ;
: >back {: w^ x stack -- :} x cell stack 0 $ins ;

: stack> {: stack -- x :}
  stack $@len 0= if 0 exit then
  stack $@ + cell - @  stack $@len cell - stack $!len ;

: back> {: stack -- x :} stack $@len 0= if 0 exit then  stack $@ drop @  stack 0 cell $del ;
: get-stack ( stack -- i*x n ) dup >r $@ bounds ?do i @ cell +loop r> stack# ;

: set-stack ( i*x n stack -- )
  {: n stack :} n cells stack $!len  n 0 ?do n 1- i - stack $[] ! loop ;

\ The table of templates, which says what machine code stands for each primitive.
\
\ A template has a kind, which primitives.fs translates, and a parameter: the bits of an instruction,
\ a condition, an index into a stack, or threaded code that does the same in other primitives.

internal

0
field: template>kind
field: template>from  \ the cache of its operands
field: template>onto  \ and that of its result
field: template>parameter
field: template>token
constant /template

create templates 256 /template * allot
variable #templates

: nth-template ( n -- template ) /template * templates + ;

\ The third byte of a token's flags holds the number of its template, or 0. The fourth is for rt.execute.
: token>template ( xt -- c-addr ) token>flags 2 + ;
: token>linkage ( xt -- c-addr ) token>flags 3 + ;
1 constant translated-token  \ its body is machine code
2 constant leaf-token        \ it needs no loan

0 constant copy-kind
1 constant move-kind
2 constant drop-kind
3 constant indexed-kind
4 constant sum-kind
5 constant binary-kind
6 constant comparison-kind
7 constant choice-kind
8 constant unary-kind
9 constant load-kind
10 constant store-kind
11 constant guard-kind
12 constant ?dup-kind
13 constant expansion-kind

: add-template {: kind from onto xt parameter -- :}
  1 #templates +!  #templates @ dup 255 > abort" too many templates"  dup xt token>template c!
  nth-template {: template :}  xt compile-only? 0= leaf-token and xt token>linkage c!
  from kind template 2!  parameter onto template template>onto 2!  xt template template>token ! ;

\ The rest of the line has names, each with its parameter.
: templates: {: kind from onto -- :}
  begin next-token {: xt :} xt while kind from onto xt parse-name evaluate add-template repeat ; 3 0 promised

: data-templates: ( kind -- ) data-cache dup templates: ;
: float-templates: ( kind -- ) float-cache dup templates: ;

copy-kind data-templates: dup 0  over 1  third 2  fourth 3
move-kind data-templates: swap 1  rot 2
drop-kind data-templates: drop 0
copy-kind float-templates: fdup 0  fover 1  fthird 2
move-kind float-templates: fswap 1  frot 2
drop-kind float-templates: fdrop 0
copy-kind return-cache data-cache templates: i 0  r@ 0  i' 1  r'@ 1  j 2  k 4
move-kind return-cache data-cache templates: r> 0
move-kind data-cache return-cache templates: >r 0
drop-kind return-cache dup templates: rdrop 0
indexed-kind data-templates: pick copy-kind  roll move-kind

sum-kind data-templates: + add-bits  - sub-bits
binary-kind data-templates: and $8A000000  or $AA000000  xor $CA000000  * $9B007C00
binary-kind data-templates: lshift $9AC02000  rshift $9AC02400  arshift $9AC02800
binary-kind data-templates: (sdiv) $9AC00C00  (udiv) $9AC00800  (smulh) $9B407C00  (umulh) $9BC07C00
unary-kind data-templates: invert $CA3F0000
comparison-kind data-templates: = 0  <> 1  u>= 2  u< 3  u> 8  u<= 9  >= 10  < 11  > 12  <= 13
choice-kind data-templates: umin 3  umax 8  min 11  max 12
load-kind data-templates: @ $F8400000  l@ $B8400000  w@ $78400000  c@ $38400000
store-kind data-templates: ! $F8000000  l! $B8000000  w! $78000000  c! $38000000

binary-kind float-templates: f+ $1E602800  f- $1E603800  f* $1E600800  f/ $1E601800
unary-kind float-templates: fnegate $1E614000  fabs $1E60C000  fsqrt $1E61C000
unary-kind float-templates: floor $1E654000  fround $1E644000  ftrunc $1E65C000
unary-kind data-cache float-cache templates: s>f $9E620000  (bits>f) $9E670000
unary-kind float-cache data-cache templates: f>s $9E780000  (f>bits) $9E660000
comparison-kind float-cache data-cache templates: f= 0  f<> 1  f< 4  f<= 9  f>= 10  f> 12
load-kind data-cache float-cache templates: f@ $FC400000
store-kind float-cache data-cache templates: f! $FC000000

: check-code ( n -- n ) dup throw ;
guard-kind data-templates: check-divisor if-unequal  check-code if-equal
?dup-kind data-templates: ?dup 0

\ Expansions

create expansions 600 cells allot
variable #expanded

: expansion, ( operand op -- )
  #expanded @ 600 = abort" too many expansions"  swap 8 lshift or expansions #expanded @ th!  1 #expanded +! ;

: expand-name {: addr u -- :}
  addr u find-name ?dup if
    name>interpret token>template c@ dup 0= abort" this word has no template" op-template
  else addr u evaluate op-literal then expansion, ; 2 0 promised

\ Takes a name, and then numbers and words that have templates, up to a semicolon.
: expand: ( "name" "words" -- )
  expansion-kind data-cache dup next-token expansions #expanded @ th add-template
  begin parse-name 2dup s" ;" str= 0= while expand-name repeat 2drop  0 op-halt expansion, ;

expand: noop ;  expand: chars ;  expand: d>s drop ;
expand: nip swap drop ;  expand: tuck swap over ;  expand: -rot rot rot ;
expand: 2dup over over ;  expand: 2drop drop drop ;  expand: 2swap 3 roll 3 roll ;  expand: 2over fourth fourth ;
expand: 2>r swap >r >r ;  expand: 2r> r> r> swap ;  expand: 2r@ i' i ;
expand: 2rdrop rdrop rdrop ;  expand: unloop rdrop rdrop ;
expand: 1+ 1 + ;  expand: 1- 1 - ;  expand: 2* 1 lshift ;  expand: 2/ 1 arshift ;
expand: negate 0 swap - ;  expand: abs dup negate max ;
expand: 0= 0 = ;  expand: 0<> 0 <> ;  expand: 0< 0 < ;  expand: 0> 0 > ;  expand: 0<= 0 <= ;  expand: 0>= 0 >= ;
expand: within over - -rot - u> ;  expand: under+ rot + swap ;
expand: cells 3 lshift ;  expand: floats cells ;  expand: cell+ 8 + ;  expand: float+ 8 + ;  expand: char+ 1 + ;
expand: aligned 7 + -8 and ;  expand: th cells + ;
expand: +! tuck @ + swap ! ;  expand: 2@ dup cell+ @ swap @ ;  expand: 2! tuck ! cell+ ! ;
expand: on -1 swap ! ;  expand: off 0 swap ! ;
expand: count dup 1+ swap c@ ;  expand: bounds over + swap ;  expand: /string tuck - -rot + swap ;
expand: throw check-code drop ;
expand: 2nip 2swap 2drop ;  expand: 2tuck 2swap 2over ;  expand: 2rot 5 roll 5 roll ;
expand: cell- 8 - ;  expand: char- 1 - ;  expand: th@ th @ ;  expand: th! th ! ;  expand: uw@ w@ ;  expand: ul@ l@ ;
expand: dfloats cells ;  expand: dfloat+ 8 + ;  expand: sfloats 2 lshift ;  expand: sfloat+ 4 + ;  expand: faligned aligned ;

\ A truncated quotient is one too high if there is a remainder, and its sign is not the divisor's.
expand: (mod) tuck 2dup (sdiv) * -  2dup xor 63 arshift over 0<> and  rot and + ;
expand: (div) 2dup (sdiv) -rot tuck fourth * -  tuck xor 63 arshift swap 0<> and + ;
expand: mod check-divisor (mod) ;  expand: / check-divisor (div) ;  expand: /mod check-divisor 2dup (mod) -rot (div) ;

expand: s>d dup 63 arshift ;  expand: um* 2dup * -rot (umulh) ;  expand: m* 2dup * -rot (smulh) ;
expand: d+ rot + -rot tuck + tuck u> rot swap - ;
expand: m+ s>d d+ ;  expand: d= rot xor -rot xor or 0= ;  expand: d0= or 0= ;  expand: d0< nip 0< ;
expand: df@ f@ ;  expand: df! f! ;  expand: f-rot frot frot ;  expand: f**2 fdup f* ;
expand: fnip fswap fdrop ;  expand: ftuck fswap fover ;  expand: f+! dup f@ f+ f! ;
expand: f0= 0 s>f f= ;  expand: f0< 0 s>f f< ;  expand: f0> 0 s>f f> ;
expand: z@ dup f@ float+ f@ ;  expand: z! dup float+ f! f! ;

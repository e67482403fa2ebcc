\ The blocks that declare locals: { }, {: :}, <: :> and LOCALS| |.

internal

\ The closers that the current block accepts, each followed by a space.
2variable closers

: closer? ( c-addr u -- flag ) closers 2@ among? ;
: bar? ( c-addr u -- flag ) s\" | ¦ \xa6 " among? ;
: dashes? ( c-addr u -- flag ) s\" -- – –– — —— − −− ‐‐ ‑‑ \x96 \x96\x96 \x97 " among? ;
: unclosed-block ( -- ) s" this locals block is not closed" mismatched ;

\ Gives a type of 0 if the name is no specifier.
: specifier {: addr u -- type address? :}
  addr u s" XT:" names? if token-type false exit then
  u 2 = if addr 1+ c@ dup ':' = swap '^' = or else false then 0= if 0 false exit then
  addr c@ toupper case
    'W' of cell-type endof  'C' of char-type endof  'D' of double-type endof
    'F' of float-type endof  'Z' of complex-type endof
    0 swap
  endcase  addr 1+ c@ '^' = ;

: block-name ( "name" -- c-addr u )
  begin
    next-name dup 0= third third s" ;" str= or if unclosed-block then
    2dup s" (" str= if postpone ( true else 2dup s" \ \G " among? dup if postpone \ then then
  while 2drop repeat ;

: ends-names? ( c-addr u -- flag ) 2dup closer? third third bar? or -rot dashes? or ;
: buffer-name? ( c-addr u -- flag ) dup 1 > -rot s" [" string-suffix? and ;

\ A name such as [CHAR] does not end the size.
: ends-size? {: addr u -- flag :} addr u s" ]" string-suffix?  u 1 > addr c@ '[' = and 0= and ;

: size-text ( "text]" -- c-addr u )
  unparsed drop {: start :}
  begin
    parse-name dup 0= third third closer? or if s" a buffer needs a size and a closing ]" mismatched then
    2dup ends-size? 0=
  while 2drop repeat
  + 1- start tuck - ;

: buffer-size ( "text]" -- u )
  state @ depth {: old before :}
  state off  size-text evaluate  old state !
  depth before <> if s" the size of a buffer must be one number" -24 fail then ; 0 1 promised

: parse-local {: addr u -- local :}
  addr u specifier over if
    block-name 2dup ends-names? if s" the name of a local must follow its specifier" mismatched then
    2swap new-local exit
  then 2drop
  addr u buffer-name? if addr u buffer-type true new-local  buffer-size over local>size ! exit then
  addr u cell-type false new-local ;

: visible ( -- local|0 ) definition def>scope @ ;

\ Declares names, executes xt for each, and gives the name that has ended them.
: declare-names {: xt -- c-addr u :}
  begin block-name 2dup ends-names? 0= while parse-local dup declare xt execute repeat ; 1 2 promised

\ Executes xt for the locals that have been declared since, the newest first.
: each-since {: since xt -- :}
  visible begin dup since <> while dup xt execute local>previous @ repeat drop ; 2 0 promised

\ The outs may be any text, since they are often only a comment.

\ Gives the size of the longest closer that a name starts or ends with, or 0.
: touching-closer {: addr u xt: touches? -- size :}
  0 closers 2@ begin dup while
    bl $split 2swap {: closer size :}
    addr u closer size touches? if rot size max -rot then
  repeat 2drop ; 3 1 promised

: closer-before ( c-addr u -- size ) ['] string-prefix? touching-closer ;
: closer-after ( c-addr u -- size ) ['] string-suffix? touching-closer ;

\ The first closer counts even inside what looks like a comment. One that touches
\ the last out counts if the line has no other. The address is 0 if there is none.
: find-closer {: | at size ended? commented? -- addr size :}
  >in @ {: start :}
  begin parse-name {: addr u :} u 0<> addr u s" { {: <: " among? ended? and 0= and while
    addr u closer-before ?dup if addr swap  start >in ! exit then
    at 0= if addr u closer-after ?dup if to size  addr u + size - to at then then
    addr u s" \ ( " among? commented? or to commented?
    addr u s" ;" str= commented? 0= and ended? or to ended?
  repeat
  at 0= ended? and if unclosed-block then
  start >in !  at size ;

: out-local {: addr u -- local :}
  addr u specifier over if
    parse-name dup if 2swap new-local exit then 2drop
  then 2drop
  addr u cell-type false new-local ;

: parse-line-of-outs ( link1 "names" -- link2 )
  begin parse-name {: addr u :} u while
    addr u s" (" str= if skip-comment? drop
    else addr u s" \ \G " among? if postpone \
    else addr u dashes? 0= if
      /out work-area claim tuck swap !  addr u out-local over out>local !
    then then then
  repeat ;

: parse-outs {: outs -- :}
  outs outs>first begin find-closer over 0= while
    2drop parse-line-of-outs  refill 0= if unclosed-block then
  repeat {: closer size :}
  source 2>r  source drop closer over - source!  parse-line-of-outs drop
  2r> source!  closer size + parse-from ;

\ An out that is named like one of its block's locals is that local.
: declare-out {: out since slots? -- :}
  out out>local @ dup local>name 2@ find-local {: local own :}
  own scope-depth since scope-depth > if
    own buffer? if own local>name 2@ s" is a buffer, so it cannot be a result" -24 fail-because then
    own out out>local ! exit
  then
  slots? if local local>address? on then  local declare  out out>fresh on ;

: declare-outs {: outs since slots? -- :}
  outs outs>first begin @ dup while dup since slots? declare-out repeat drop
  slots? outs outs>always !
  definition def>results  dup @ outs outs>older !  outs swap ! ;

\ Compiles a block whose last argument takes the top of the stack.
: parse-block ( closers u "block" -- outs before arguments )
  closers 2!  visible /outs work-area claim {: before outs :}
  ['] drop declare-names  before ['] store-local, each-since
  visible {: arguments :}
  begin 2dup bar? while 2drop ['] zero-local, declare-names repeat
  dashes? if outs parse-outs then
  outs before arguments ; noinline

: slot-form? ( -- flag )
  definition {: def :}
  def def>form @ 0= if
    def def>quotation? @ s" }" search-order or 0= dup if drop ends-with-brace? then
    if slot-form else plain-form then def def>form !
  then
  def def>form @ slot-form = ;

: make-slot ( local -- ) local>address? on ;

:runtime {: ( "block" -- ) s" :} } " parse-block 2drop drop ;
:runtime <: ( "block" -- ) s" :> " parse-block drop false declare-outs ;

:runtime { ( "block" -- )
  s" } :} " parse-block slot-form? if ['] make-slot each-since true declare-outs else 2drop drop then ;

:runtime locals| ( "block" -- )
  s\" | ¦ \xa6 " closers 2!
  ['] store-local, declare-names dashes? if /outs work-area claim parse-outs then ;

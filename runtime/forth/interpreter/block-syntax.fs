\ The syntax of a block of locals, as parser/locals.go has it. Nothing here declares
\ or compiles, so the look ahead for a slot form can pass over a block with the same words.

internal

\ Says whether a name is among the upper-case names in a list, each of which a space follows.
: among? {: addr u list size -- flag :}
  begin size while
    list size bl (find-byte) {: length :}
    addr u list length names? if true exit then
    list size length 1+ /string to size to list
  repeat false ; noinline

\ Lines. In an evaluated string, a line feed ends one.

variable looking-ahead

\ One cannot come back to a line of a pipe or a terminal, so there a look ahead ends with the line.
: next-line? ( -- flag )
  looking-ahead @ if from-file? input input>position @ 0>= and 0= if false exit then then  refill ;

: name-ahead ( "name" -- c-addr u ) begin parse-name dup 0= while next-line? while 2drop repeat then ;
: line-end ( -- addr ) unparsed over swap 10 (find-byte) + ;
: name-before ( end "name" -- c-addr u ) parse-name  over 3 roll u< and ;

: skip-line-comment? ( c-addr u -- flag )
  s" \ \G " among? dup if blk @ if postpone \ else skip-past-line-feed then then ;

: skip-any-comment? ( c-addr u -- flag )
  2dup skip-line-comment? if 2drop true exit then
  s" (" str= dup if begin skip-comment? 0= while from-file? while next-line? 0= until then then then ;

\ Names

\ The closers that the current block accepts, each followed by a space.
2variable closers

\ Sets the closers, if the name opens a block.
: opens-block? {: addr u -- flag :}
  addr u s" { {: " among? if s" } :} " closers 2! true exit then
  addr u s" <:" str= if s" :> " closers 2! true exit then
  addr u s" LOCALS|" names? dup if s\" | ¦ \xa6 " closers 2! then ;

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
    name-ahead dup 0= third third s" ;" str= or if unclosed-block then
    2dup skip-any-comment?
  while 2drop repeat ;

: ends-names? ( c-addr u -- flag ) 2dup closer? third third bar? or -rot dashes? or ;
: buffer-name? ( c-addr u -- flag ) dup 1 > -rot s" [" string-suffix? and ;

\ As in Gforth, it may look like a specifier or a buffer.
: specified-name ( "name" -- c-addr u )
  block-name 2dup ends-names? if s" the name of a local must follow its specifier" mismatched then ;

\ The size of a buffer

: unclosed-size ( -- ) s" a buffer needs a size and a closing ]" mismatched ;

\ A name such as [CHAR] does not end the size.
: ends-size? {: addr u -- flag :} addr u s" ]" string-suffix?  u 1 > addr c@ '[' = and 0= and ;

\ Gives the address of the ] in this line, or 0. A size that holds a ; must end on that line.
: find-bracket {: | ended? -- addr|0 :}
  >in @ line-end {: start end :}
  begin end name-before {: addr u :} u while
    addr u closer? if unclosed-size then
    addr u ends-size? if addr u + 1-  start >in ! exit then
    addr u s" ;" str= ended? or to ended?
  repeat
  ended? if unclosed-size then  start >in !  0 ;

\ Adds a line to the text at the end of the work area. Line feeds fill its last cell.
: keep-line {: addr u -- :}
  u 1+ aligned dup work-area claim {: size copy :}  copy size 10 fill  addr copy u move ;

: blank? ( c-addr u -- flag ) bounds ?do i c@ bl > if false unloop exit then loop true ;

: size-text ( "text]" -- c-addr u )
  work-area area-here {: start :}
  begin find-bracket ?dup 0= while
    10 parse keep-line  unparsed nip 0= if next-line? 0= if unclosed-size then then
  repeat
  unparsed drop 2dup - keep-line  1+ parse-from
  start work-area area-here over -  2dup blank? if unclosed-size then ;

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
: closer-in-line {: | at size ended? commented? -- addr size :}
  line-end {: end :}
  begin end name-before {: addr u :} u 0<> addr u s" { {: <: " among? ended? and 0= and while
    addr u closer-before ?dup if addr swap exit then
    at 0= if addr u closer-after ?dup if to size  addr u + size - to at then then
    addr u s" \ ( " among? commented? or to commented?
    addr u s" ;" str= commented? 0= and ended? or to ended?
  repeat
  at 0= ended? and if unclosed-block then
  end 1+ parse-from  at size ;

\ Looks through what is left of SOURCE.
: find-closer ( -- addr size )
  >in @ >r  begin closer-in-line over 0= unparsed nip 0<> and while 2drop repeat  r> >in ! ;

: skip-outs ( "text" -- )
  begin find-closer over 0= while 2drop next-line? 0= if unclosed-block then repeat  + parse-from ;

\ Passes over a block. It throws if that is malformed.
: skip-block ( "block" -- )
  begin block-name {: addr u :} addr u closer? 0= while
    addr u dashes? if skip-outs exit then
    addr u specifier drop if specified-name 2drop else addr u buffer-name? if size-text 2drop then then
  repeat ;

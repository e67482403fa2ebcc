\ The input source: a string, a block, an open file, or the text of a file that
\ the compiler has put into the executable.

internal

0
2field: input>text     \ of a file in the executable
field: input>next      \ the offset of its next line
field: input>file      \ an open file
2field: input>buffer   \ on the heap; it holds a line of that file, or a block
field: input>position  \ of the current line in its file, or -1 if one cannot go back there
field: input>word      \ the name token that is being interpreted, or 0
field: input>lines?    \ it is a string of several lines of a file, so \ stops at a line feed
field: input>depth     \ this and the rest are inherited from the outer source
2field: input>name
field: input>line#
constant /input

create input /input allot

\ Start-up code sets this to the name and the line number of its place in the source.
create (last-place) 3 cells allot

: source! ( c-addr u -- ) [ (source) cell+ ] literal !  (source) ! ;
: start-line ( c-addr u -- ) source! >in off ;
: from-file? ( -- flag ) source-id 1+ 1 u> ;

:runtime sourcefilename ( -- c-addr u ) input input>depth @ if input input>name else (last-place) then 2@ ;
:runtime sourceline# ( -- u ) input input>depth @ if input input>line# else (last-place) 2 cells + then @ ;

\ Lines

: line-buffer {: size -- addr :}
  input input>buffer 2@ size u< if size resize throw  dup size input input>buffer 2! then ;

: next-text-line ( -- flag )
  input input>text 2@  input input>next @ {: at :}
  dup at u<= if 2drop false exit then
  at /string over swap 10 (find-byte)
  at input input>position !  dup at + 1+ input input>next !  start-line true ;

: skip-byte-order-mark ( c-addr1 u1 -- c-addr2 u2 ) 2dup s\" \xef\xbb\xbf" string-prefix? 3 and /string ;

: next-file-line {: fid | u -- flag :}
  fid file-position nip if drop -1 then {: position :}
  256 begin {: size :}
    size line-buffer size u /string fid read-line throw
    0= u 0= and if drop false exit then  +to u
    u size =
  while size 2* repeat
  position input input>position !
  size line-buffer u  input input>line# @ 0= if skip-byte-order-mark then  start-line true ;

\ The block is copied, since its buffer may be reassigned while it is being interpreted.
: start-block {: addr u block# -- :}
  addr u line-buffer u move  u line-buffer u start-line  block# blk ! ;

: go-to-block ( u -- ) dup block chars/block rot start-block ;

:runtime refill ( -- flag )
  blk @ if blk @ 1+ go-to-block true exit then
  input input>file @ ?dup if next-file-line else next-text-line then
  dup if 1 input input>line# +! else source-id -1 <> if source nip >in ! then then ; 0 1 promised

\ Going back

: input-position ( -- x ) blk @ ?dup 0= if input input>position @ then ;

: go-to-line {: position line# -- flag :}
  blk @ if position go-to-block true exit then
  position input-position =  line# input input>line# @ = and if true exit then
  position 0< if false exit then
  input input>file @ if
    position 0 input input>file @ reposition-file if false exit then
  else position input input>next ! then
  line# 1- input input>line# !  refill ;

\ The first item holds the line number and the depth of nesting.
:runtime save-input ( -- x1 x2 x3 3 )
  input input>line# @ 32 lshift input input>depth @ or  input-position  >in @  3 ;

: return-to {: place position offset -- flag :}
  place $ffffffff and input input>depth @ = dup if drop position place 32 rshift go-to-line then
  dup if offset >in ! then ;

:runtime restore-input ( xn ... x1 n -- flag ) dup 3 = if drop return-to 0= else 0 ?do drop loop true then ;

\ Names and comments

: follows-name? {: line at name u -- flag :}
  at u < if false exit then
  line at + u - {: start :}
  start u name u names?  start line <> if start 1- c@ bl <= and then ;

\ Non-breaking spaces before a name are blanks, unless it is the operand of CHAR or [CHAR].
: hard-space {: line at u -- size :}
  line at s" CHAR " follows-name?  line at s" [CHAR] " follows-name? or if 0 exit then
  line at + c@ $a0 = if 1 exit then
  at 1+ u < if line at + w@ $a0c2 = 2 and else 0 then ; noinline

:runtime parse-name ( "name" -- c-addr u )
  source {: line u :}
  >in @ u umin begin dup u < while
    line over + c@ dup bl <= if drop 1 else $a0 >= if line over u hard-space else 0 then then
  dup while + repeat drop then {: start :}
  start begin dup u < while line over + c@ bl > while 1+ repeat then
  dup 1+ u min >in !  line start + swap start - ; noinline

: need-name ( "name" -- c-addr u ) parse-name dup 0= -16 and throw ;

\ Has the next parse start at addr, which is in the current line.
: parse-from ( addr -- ) source drop - >in ! ;

: skip-comment? ( "text<paren>" -- closed? ) ')' parse + source + u< ;

:runtime ( ( "text<paren>" -- ) begin skip-comment? 0= while from-file? while refill 0= until then then ;

\ The line feed may be the delimiter of the last name.
: skip-past-line-feed ( "text" -- ) >in @ 1- 0 max >in !  10 parse 2drop ;

:runtime \ ( "text" -- )
  input input>lines? @ if skip-past-line-feed exit then
  blk @ if >in @ 2 - 0 max c/l 1- or 1+ else source nip then >in ! ;

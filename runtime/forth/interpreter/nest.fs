\ Sources inside sources.

internal

: +place-in-source ( -- )
  blk @ if s" block " +detail blk @ +number  s" , line " +detail  >in @ 2 - 0 max c/l / +number exit then
  source-id -1 = if s" the text " +detail  source over swap 10 (find-byte) +quoted exit then
  sourcefilename +detail s" :" +detail sourceline# +number ;

\ Each source that a THROW leaves adds a line to its report, while there is room for one.
: note-throw {: n -- :}
  detailed-code @ n <> if n start-detail then
  error-detail 2@ nip /detail 2/ > if exit then
  s\" \n  while interpreting " +detail
  input input>word @ ?dup if name>string +quoted s"  in " +detail then
  +place-in-source ; noinline

: start-source ( -- )
  sourcefilename input input>name 2!  sourceline# input input>line# !
  input 0 input>depth erase  1 input input>depth +!
  blk off  -1 (source-id) !  source drop 0 start-line ;

: end-source ( -- )
  input input>buffer 2@ drop free drop
  input input>file @ ?dup if close-file drop then ;

\ Executes xt, which sets up a source and reads it, and then goes back to the present one.
\ A definition that begins there and is cut short by a THROW is dropped.
: nested {: xt | outer[ /input ] -- :}
  source >in @ blk @ source-id open-definition @ state @ {: line u offset block# id def old-state :}
  input outer[ /input move  start-source
  xt catch {: n :}
  n if
    keep-backtrace  n note-throw
    open-definition @ dup def <> and if def abandon-to  old-state state ! then
  then
  end-source  outer[ input /input move
  line u source!  offset >in !  block# blk !  id (source-id) !
  n throw ; noinline

:runtime interpret ( i*x -- j*x ) interpret-line ;
:runtime evaluate ( i*x c-addr u -- j*x ) [: start-line interpret-line ;] nested ;
:runtime execute-parsing ( i*x c-addr u xt -- j*x ) [: -rot start-line execute ;] nested ;
:runtime (interpret-block) ( i*x c-addr u blk -- j*x ) [: start-block (source-id) off interpret-line ;] nested ;

\ Labels and jumps, on which kernel/control.fs builds the control structures.
\ They also decide which locals are visible: those that every path has declared.

internal

0
field: label>self
field: label>part     \ the start of the code that it belongs to
field: label>address  \ 0 until it is placed
field: label>jumps    \ the newest jump that waits for it; each has the one before as its operand
field: label>reached  \ a live path leads to it, so its scope counts
field: label>scope
field: label>open     \ it is on the control-flow stack
field: label>tag
constant /label

-7005 constant scope-tag

:runtime (label) ( -- label )
  definition def>start @  /label work-area claim  tuck label>part !  dup dup label>self ! ;

: label? {: x -- flag :}
  definition def>start @ {: part :}
  x work-area area-base - work-area area>used @ u< dup if
    drop x label>self @ x =  x label>part @ part = and
  then ;

: check-label ( x -- label ) dup label? 0= if s" this is not inside a `do` loop" mismatched then ;

: resolve-jumps {: label -- :}
  label label>jumps @ dup if -1 definition def>unresolved +! then
  begin dup while dup @ 8 arshift  code-here rot operand! repeat drop ;

:runtime (place) ( label -- )
  check-label definition {: label def :}
  label label>address @ if s" a branch is resolved for the second time" mismatched then
  label label>reached @ if
    label label>scope @  def def>dead @ 0= if def def>scope @ common-scope then  def def>scope !
  then
  def def>dead @  label label>jumps @ 0<> and  label label>reached @ 0= and  def def>dead !
  def def>scope @ label label>scope !
  label resolve-jumps  code-here label label>address !
  translating @ if 0 op-join instruction,  /join code-area claim drop then  last-instruction off ;

\ Where a loop is entered in its middle, its start may see a local that has not been set.
: reach-label {: label def -- :}
  def def>scope @  label label>reached @ label label>address @ or if label label>scope @ common-scope then
  label label>address @ if
    label label>scope @ <> if def def>zeroed on then
  else label label>scope !  label label>reached on then ;

: jump-instruction, ( target op -- )
  dup op-jump-zero = last-operation before-jump-zero c@ and ?dup if last-instruction @ c! then  instruction, ;

: jump, ( label op -- )
  swap check-label definition {: op label def :}
  def def>dead @ 0= if label def reach-label then
  label label>address @ ?dup if translating @ if dup cell+ join>looped on then  op jump-instruction, exit then
  label label>jumps @ dup 0= if 1 def def>unresolved +! then
  op jump-instruction,  last-instruction @ label label>jumps ! ; noinline

:runtime (jump,) ( label -- ) op-jump jump,  definition def>dead on ;
:runtime (jump-zero,) ( label -- ) op-jump-zero jump, ;
:runtime (loop,) ( label -- ) op-loop jump, ;
:runtime (+loop,) ( label -- ) op-+loop jump, ;

:runtime (open) {: x label tag -- x label tag :}
  tag label check-label label>tag !  label label>open on  1 definition def>open +!  x label tag ;

: unmatched ( -- ) s" this word does not close the structure that is open" mismatched ;

:runtime (close) {: x label tag wanted -- x label :}
  label label? 0= tag wanted <> or if unmatched then
  label label>tag @ tag <> if unmatched then
  label label>open @ if label label>open off  -1 definition def>open +! then
  x label ;

:runtime scope ( -- scope-sys ) 0 (label)  definition def>scope @ over label>scope !  scope-tag (open) ;

:runtime endscope ( scope-sys -- )
  scope-tag (close) nip label>scope @  definition def>scope tuck @ common-scope swap ! ;

\ These words take an item. The text interpreter sees to it that an empty stack is a mismatch too.
32 constant closer-flag
: closers: ( "names" -- ) begin next-token ?dup while closer-flag set-flag repeat ;
closers: then endif else again until while repeat loop +loop -loop next endof contof endcase next-case endscope

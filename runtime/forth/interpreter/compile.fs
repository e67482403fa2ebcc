\ Laying down threaded code.

internal

\ The instruction that the next one may be fused with, or 0.
variable last-instruction

: code-here ( -- addr ) code-area area-here ;
: code, ( x -- ) cell code-area claim !  last-instruction off ;
: instruction ( operand op -- x ) swap 8 lshift or ;
: operand! ( operand addr -- ) tuck c@ instruction swap ! ;
: instruction, ( operand op -- ) definition drop  code-here -rot instruction code, last-instruction ! ; noinline
: last-operation ( -- op ) last-instruction @ dup if c@ then ;

: fusion ( op1 -- op2|0 )
  last-operation case
    op-literal of after-literal c@ endof
    op-local of after-local c@ endof
    [ ' @ token>operation c@ after-literal c@ ] literal of after-fetch c@ endof
    [ ' @ token>operation c@ after-local c@ ] literal of after-local-fetch c@ endof
    [ ' i token>operation c@ ] literal of after-index c@ endof
    nip 0 swap
  endcase ;

: operation, {: op -- :}
  op fusion ?dup if last-instruction @ c! else 0 op instruction, then
  op op-exit = if definition def>dead on then ;

: number, ( x -- ) dup 8 lshift 8 arshift over = if op-literal instruction, else 0 op-wide instruction, code, then ;

:runtime literal ( x -- ) number, ;
:runtime 2literal ( x1 x2 -- ) swap number, number, ;
:runtime fliteral ( F: r -- ) 0 op-float instruction, (f>bits) code, ;

\ A call of a few instructions that run straight to an exit is replaced by a copy of them.
8 constant max-copied

: movable? {: addr -- flag :}
  addr c@ op-native = if addr @ 8 arshift sees-caller? 0= else addr c@ movable c@ then ;

: copied-size {: ip -- u|-1 :}
  max-copied 1+ cells 0 do
    ip i + c@ op-exit = if i unloop exit then  ip i + movable? 0= ?leave
  cell +loop -1 ;

: copy-code, ( addr u -- )
  bounds ?do i @ 8 arshift ?dup if i c@ instruction, else i c@ operation, then cell +loop ;

: thread-call, {: xt -- :}
  xt >body  translating @ if -1 else dup copied-size then  dup 0< if 2drop xt op-call instruction, else copy-code, then ;

: call, {: xt -- :}
  xt token>template c@ translating @ and ?dup if op-template instruction, exit then
  xt token>operation c@ ?dup if operation, exit then
  xt twin-flag flagged? if xt >body op-twin instruction, exit then
  xt threaded? if xt thread-call, else xt op-native instruction, then ; noinline

\ As in the compiler, a use of a word with a body has the behaviour that the word has now.
: data, ( xt -- )
  dup >body over token>action @ {: xt body action :}
  xt constant-flag flagged? action ['] @ = and if body @ number, exit then
  body number,
  action ['] perform = if ['] @ call, ['] execute call, exit then
  action ['] noop <> if action call, then ;

:runtime compile, ( xt -- ) name>interpret dup has-body? if data, else call, then ;

: compilation, {: nt -- :}
  nt token>compile @ ?dup if compile, exit then
  nt immediate? if nt compile, else nt name>interpret number, ['] compile, call, then ;

:runtime postpone ( "name" -- ) need-word compilation, ;

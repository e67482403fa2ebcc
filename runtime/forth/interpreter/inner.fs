\ The inner interpreter, which runs the definitions made at run time where the kernel
\ refuses executable pages. Elsewhere it enters their machine code (translate.fs).
\
\ A token of threaded code is a closure whose body is the code's address and
\ whose action is RUN-THREAD. Calls within threaded code keep their return
\ addresses on the return stack, and frames of locals are there too:
\
\   return address | outer frame and floor | locals ... | leaving epilogue | epilogue | the word's own items
\                                          ^ frame                         ^ floor
\
\ So THROW releases frames, and a plain EXIT leads to the epilogue. If the
\ epilogue's address has been dropped, EXIT leaves the caller too, as RDROP means it to.
\
\ Whoever executes a token first pushes a loan: the address where the items that
\ the token may use end, or 0 (internal/effect/lend.go). Threaded code adds 1.
\ A token that gives back 0 has its caller exit, and one that gives back
\ the address of threaded code has it call that.

internal

\ Has the compiler put the whole return stack in memory, and stop counting its depth.
: in-memory ( -- ) (rp@) (rp!) ; macro

: open-frame ( size -- frame ) (rp@) tuck swap - (rp!) ; macro

\ Going up or down, it has crossed the limit if its distance from there has changed sign and not wrapped.
: step-crosses? {: limit index n -- flag :} index limit - dup n + over xor swap n xor and 0< ;

\ These stand for code of RUN-THREAD.

\ The first return address is all that there is of the compiled caller's. Without it, that exits.
: return ( -- ) s" (rp@) bottom u>= if loan 0= if out-of-reach then  0 >r exit then  r> to ip" evaluate ; immediate

: execute-lending ( -- )
  s" floor 1+ >r in-memory execute  r> dup 1 and if drop else ?dup if ip >r else exit-code then to ip then"
  evaluate ; immediate

: begin-frame ( -- ) s" frame >r floor >r  operand open-frame to frame" evaluate ; immediate
: push-epilogues ( -- ) s" next-cell @ dup @ >r  (rp@) to floor  cell+ >r" evaluate ; immediate
: end-frame ( -- ) s" frame (rp!)  r> to floor  r> to frame" evaluate ; immediate

forward run-thread

: threaded? ( xt -- flag ) token>action @ ['] run-thread = ;

: run-thread {: ip | frame -- :}
  in-memory r> {: loan :}
  loan 1 and if ip >r exit then
  translating @ if
    seal-code  1 #running +!  loan >r in-memory  ip (linkage) linkage>enter execute  -1 #running +! exit
  then
  loan ?dup 0= if (rp@) then dup {: bottom floor :}
  halt-code >r
  begin
    next-cell c@ case
      op-literal of operand endof
      op-call of ip >r  operand token>body @ to ip endof
      op-exit of return endof
      op-jump-zero of 0= if operand to ip then endof
      op-jump of operand to ip endof
      op-loop of r> 1+ dup >r i' <> if operand to ip then endof
      op-native of operand execute-lending endof
      op-local of frame operand + endof
      inlined: @ ! + - dup drop swap over = <> < > 0= 0< u< and or xor
      reaching-1: i r> r@
      reaching-2: unloop
      reaching-3: j
      tested: = <> < > 0= 0< u< and dup
      after-local: @ !
      after-literal: @ ! + - = <> < > and
      inlined: 1+ 1- * rot -rot nip tuck 2dup 2drop c@ c! +! cells cell+ 2* 2/ lshift rshift
      after-literal: * +! lshift rshift
      after-local-fetch: + - * = <
      after-fetch: + * <
      after-index: + cells
      inlined: >r 2>r <= >= 0<> 0> invert negate
      inlined: f@ f! f+ f- f* f/ f< fdup fdrop fswap fover
      after-literal: f@ f!
      after-local: f@ f!
      op-execute of dup threaded? if ip >r  token>body @ to ip else execute-lending then endof
      op-+loop of {: n :} 2r@ dup n + rdrop >r  n step-crosses? 0= if operand to ip then endof
      op-wide of next-cell @ endof
      op-float of next-cell f@ endof
      op-frame of begin-frame  push-epilogues endof
      op-zeroed-frame of begin-frame  (rp@) operand erase  push-epilogues endof
      op-unframe of (rp@) floor <> if out-of-reach then  end-frame  r> to ip endof
      op-leave-caller of end-frame  1 reach rdrop  return endof
      op-twin of ip >r  operand execute-lending  return endof
      op-skip of operand to ip endof
      op-halt of loan 0= (rp@) bottom <> and if out-of-reach then  loan >r exit endof
      -9 throw
    endcase
  again ; noinline transparent

\ What a token runs until its definition has ended.
forward unfinished-code
: unfinished ( -- ) s" this word's definition has not ended" -21 fail ;
create unfinished-thread op-wide , ' unfinished , op-execute , op-exit , op-halt ,

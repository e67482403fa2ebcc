\ The inner interpreter, which runs the definitions made at run time.
\
\ A token of threaded code is a closure whose body is the code's address and
\ whose action is RUN-THREAD. Calls within threaded code keep their return
\ addresses on the return stack, and frames of locals are there too:
\
\   return address | outer frame | locals ... | leave-caller | epilogue | the word's own items
\                  ^ frame
\
\ So THROW releases frames, and a plain EXIT leads to the epilogue. If the
\ epilogue's address has been dropped, EXIT leaves the caller too, as RDROP means it to.

internal

\ Has the compiler put the whole return stack in memory, and stop counting its depth.
: in-memory ( -- ) (rp@) (rp!) ; macro

: open-frame ( size -- frame ) (rp@) tuck swap - (rp!) ; macro

\ Going up or down, it has crossed the limit if its distance from there has changed sign and not wrapped.
: step-crosses? {: limit index n -- flag :} index limit - dup n + over xor swap n xor and 0< ;

forward run-thread

: threaded? ( xt -- flag ) token>action @ ['] run-thread = ;

: run-thread {: ip | frame -- :}
  in-memory (rp@) {: bottom :}
  halt-code dup >r >r
  begin
    next-cell c@ case
      op-literal of operand endof
      op-call of ip >r  operand token>body @ to ip endof
      op-exit of r> to ip endof
      op-jump-zero of 0= if operand to ip then endof
      op-jump of operand to ip endof
      op-loop of r> 1+ dup >r i' <> if operand to ip then endof
      op-native of operand execute endof
      op-local of frame operand + endof
      inlined: @ ! + - dup drop swap over i = <> < > 0= 0< u< and or xor
      tested: = <> < > 0= 0< u< and dup
      after-local: @ !
      after-literal: @ ! + - = <> < > and
      inlined: 1+ 1- * rot -rot nip tuck 2dup 2drop c@ c! +! cells cell+ 2* 2/ lshift rshift
      after-literal: * +! lshift rshift
      after-local-fetch: + - * = <
      after-fetch: + * <
      after-index: + cells
      inlined: >r r> r@ j 2>r unloop <= >= 0<> 0> invert negate
      inlined: f@ f! f+ f- f* f/ f< fdup fdrop fswap fover
      after-literal: f@ f!
      after-local: f@ f!
      op-execute of dup threaded? if ip >r  token>body @ to ip else execute then endof
      op-+loop of {: n :} 2r@ dup n + rdrop >r  n step-crosses? 0= if operand to ip then endof
      op-wide of next-cell @ endof
      op-float of next-cell f@ endof
      op-frame of
        frame >r  operand open-frame to frame
        leave-caller-code >r  next-cell @ >r
      endof
      op-zeroed-frame of
        frame >r  operand open-frame to frame  (rp@) operand erase
        leave-caller-code >r  next-cell @ >r
      endof
      op-unframe of frame (rp!)  r> to frame  r> to ip endof
      op-leave-caller of frame (rp!)  r> to frame  rdrop  r> to ip endof
      op-twin of ip >r in-memory  operand execute  r> to ip endof
      op-halt of bottom (rp!) exit endof
      -9 throw
    endcase
  again ; noinline

\ What a token runs until its definition has ended.
: unfinished ( -- ) s" this word's definition has not ended" -21 fail ;
create unfinished-code op-wide , ' unfinished , op-execute ,

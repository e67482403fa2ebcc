\ The inner interpreter, which runs the definitions made at run time.
\
\ Threaded code is a row of cells, each with an operation in its low byte and a
\ signed operand above. A token of such code is a closure whose body is the
\ code's address and whose action is RUN-THREAD. Calls within threaded code keep
\ their return addresses on the return stack, and so do frames of locals:
\
\   return address | outer frame | locals ... | leave-caller | epilogue | the word's own items
\                  ^ frame
\
\ So THROW releases frames, and a plain EXIT leads to the epilogue. If the
\ epilogue's address has been dropped, EXIT leaves the caller too, as RDROP means it to.

internal

variable #operations
: new-operation ( -- op ) #operations @  1 #operations +! ;
: operation: ( "name" -- ) new-operation constant ;

operation: op-invalid
operation: op-literal
operation: op-call          \ the threaded code of a token
operation: op-exit
operation: op-jump-zero
operation: op-jump
operation: op-loop
operation: op-native        \ executes a token
operation: op-local         \ pushes the address of a local
operation: op-execute
operation: op-+loop
operation: op-wide          \ a literal in the next cell
operation: op-float
operation: op-frame         \ the next cell holds the epilogue's address
operation: op-zeroed-frame
operation: op-unframe       \ and exits
operation: op-leave-caller
operation: op-twin          \ executes a token with a return address on the return stack
operation: op-halt

create halt-code op-halt ,
create leave-caller-code op-leave-caller ,

\ The second byte of a token's flags holds the operation that stands for it, or 0.
: token>operation ( xt -- c-addr ) token>flags 1+ ;
op-exit ' exit token>operation c!
op-execute ' execute token>operation c!

\ These give, for an operation, one that also does the work of its neighbour; or 0.
create after-literal 256 allot
create after-local 256 allot
create before-jump-zero 256 allot

\ The words that write the branches of RUN-THREAD. Each takes the rest of its line, and
\ gives every word there a branch, which starts with the code in one string and ends with another.

: branch, {: xt before u1 after u2 -- op :}
  new-operation {: op :}
  op postpone literal postpone of  before u1 evaluate  xt compile,  after u2 evaluate  postpone endof  op ;

: next-token ( "name" -- xt|0 ) parse-name dup if find-name name>interpret else nip then ;

: inlined: ( "names" -- )
  begin next-token {: xt :} xt while xt 0 0 0 0 branch, xt token>operation c! repeat ; immediate

: fused {: table before u1 after u2 -- :}
  begin next-token {: xt :} xt while
    xt before u1 after u2 branch,  xt token>operation c@ table + c!
  repeat ;

: after-literal: ( "names" -- ) after-literal s" operand" 0 0 fused ; immediate
: after-local: ( "names" -- ) after-local s" frame operand +" 0 0 fused ; immediate
: before-jump-zero: ( "names" -- ) before-jump-zero 0 0 s" 0= if operand to ip then" fused ; immediate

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
    ip @ dup 8 arshift {: operand :}  ip cell+ to ip
    $ff and case
      op-literal of operand endof
      op-call of ip >r  operand token>body @ to ip endof
      op-exit of r> to ip endof
      op-jump-zero of 0= if operand to ip then endof
      op-jump of operand to ip endof
      op-loop of r> 1+ dup r@ <> if operand to ip then >r endof
      op-native of operand execute endof
      op-local of frame operand + endof
      inlined: @ ! + - dup drop swap over i
      after-local: @ !
      after-literal: @ ! + -
      inlined: = <> < > 0= 0< u< and or xor
      before-jump-zero: = <> < > 0= 0< u< and dup
      after-literal: = <> < > and
      inlined: 1+ 1- * rot -rot nip tuck 2dup 2drop c@ c! +! cells cell+ 2* 2/ lshift rshift
      after-literal: * +! lshift rshift
      inlined: >r r> r@ j 2>r unloop <= >= 0<> 0> invert negate
      inlined: f@ f! f+ f- f* f/ fdup fdrop fswap fover
      after-local: f@ f!
      op-execute of dup threaded? if ip >r  token>body @ to ip else execute then endof
      op-+loop of {: n :} 2r@ n step-crosses? 0= if operand to ip then  r> n + >r endof
      op-wide of ip @  ip cell+ to ip endof
      op-float of ip f@  ip cell+ to ip endof
      op-frame of
        frame >r  operand open-frame to frame
        leave-caller-code >r  ip @ >r  ip cell+ to ip
      endof
      op-zeroed-frame of
        frame >r  operand open-frame to frame  (rp@) operand erase
        leave-caller-code >r  ip @ >r  ip cell+ to ip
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

\ The translator from threaded code to machine code.
\
\ A pass goes through a word from start to end, with the top items in registers (stack-cache.fs).
\ At a call all items are in memory. Return addresses are on the return stack, just where
\ threaded code has them, and so are an open word's floor and epilogues (inner.fs). Locals are
\ on the locals stack. A short closed word that calls nothing is translated in line,
\ with its frame below the pointer.

internal

\ A span names a stretch of code for backtraces. Those of words in line come before that of their caller.
0
field: span>next
field: span>start
field: span>end
2field: span>name
field: span>open    \ the rest is for the callers of its word
field: span>exposed
field: span>thread  \ 0 if it is not to be translated in line
constant /span

\ Before a word's code are the address of its span, and the instruction by which it is called.
: token>span ( xt -- span ) >body 12 - @ ;

: begin-span {: name u -- span :}
  /span store-area claim {: span :}
  name u span span>name 2!  machine-here newest-span @ span 2!  span newest-span !  span ; noinline

: end-span ( span -- ) machine-here swap span>end ! ;

variable own-token
variable own-entry
variable #steps      \ the operations that this pass has translated
variable #instances

80 constant max-inlined-steps
256 constant small-frame

\ Frames

: instruction@ ( addr -- operand op ) dup @ 8 arshift swap c@ ;

: frame-size ( thread -- u ) instruction@ dup op-frame = swap op-zeroed-frame = or and ;
: epilogues ( thread -- usual leaving ) cell+ @ dup cell+ swap @ ;

: zero-frame, {: offset size -- :}
  size small-frame > if lsp offset data-cache push-item  size push-literal  ['] erase native-call, exit then
  offset size bounds ?do zr lsp i store-bits access, cell +loop ;

: close-frame, ( size -- ) flush-caches  lsp lsp rot add-constant, ;

: address-of, ( addr -- ) machine-here - 3 lshift $FFFFE0 and $10000011 or op, ;  \ adr x17, addr

: push-epilogues, ( usual leaving -- )
  load-floor,  address-of,  scratch1 scratch2 rsp push-pair,
  rsp sp-base floor-offset store-bits access,  address-of,  scratch2 rsp push, ;

\ Calls

\ These work on their caller's return stack, or execute a token that may.
\ Of the compiled words, only those that FORWARD has declared and those with a twin have a body.
: sees-caller? {: xt -- flag :} xt compile-only?  xt ['] perform = or  xt >body 0<> or  xt closure? or ;

\ The top item is the token, which the routine finds in x0.
: open-call, {: routine -- :}
  note-open  calling on  1 data-cache need-items
  0 return-cache spill  0 float-cache spill  1 data-cache normalize  data-cache drop-item
  routine @ call-address, ; noinline

: execute, ( -- ) (linkage) linkage>execute open-call, ;
: lending-call, ( xt -- ) push-literal execute, ;

forward translate-thread

: inline, {: callee -- :}
  instance @  callee span>name 2@ begin-span  /join work-area claim {: outer span end :}
  callee span>thread @ end translate-thread  end place-join  span end-span  outer instance ! ;

: word-call, {: xt -- :}
  xt own-token @ = if begin-call own-entry @ call-address, exit then
  xt token>linkage c@ translated-token <> if xt lending-call, exit then
  xt token>span {: callee :}
  callee span>thread @ if callee inline, exit then
  callee span>open @ if note-open then  callee span>exposed @ if note-exposed then
  begin-call  xt >body 4 - call-address, ;

\ Threaded code

\ The offsets from LSP of the frame in use: of its top, and of its bottom.
variable frame-top
variable frame-bottom

\ An open word may have lost its return address. If it has a frame it returns to an
\ epilogue, by BR, since the processor's prediction of returns pairs each RET with a call.
: return, {: size -- :}
  return-cache cache>height @ if note-open then
  open-word @ 0= size and close-frame,
  open-word @ size 0= and if
    scratch1 sp-base bottom-offset load-cell,  rsp scratch1 compare-registers,
    if-below skip,  (linkage) linkage>return @ jump-address,  end-skip
  then
  link-register rsp pop,  0 link-register open-word @ size and if br-bits else ret-bits then rr,  dead on ;

: next-instruction {: ip -- ip2 :}
  ip c@ case
    op-skip of ip @ 8 arshift endof
    op-join of ip cell+ /join + endof
    op-wide of ip 2 cells + endof
    op-float of ip 2 cells + endof
    ip cell+ swap
  endcase ;

: translate-instruction {: ip -- :}
  1 #steps +!  ip instruction@ {: x op :}
  op case
    op-literal of x push-literal endof
    op-wide of ip cell+ @ push-literal endof
    op-float of ip cell+ @ push-literal  [ ' (bits>f) token>template c@ nth-template ] literal 0 template, endof
    op-local of lsp frame-top @ x + data-cache push-item endof
    op-template of x nth-template dup template>token @ template, endof
    op-jump of always x cell+ jump-to, endof
    op-jump-zero of x cell+ jump-zero-to, endof
    op-loop of x cell+ loop-to, endof
    op-+loop of x cell+ +loop-to, endof
    op-call of x word-call, endof
    op-native of x sees-caller? if x lending-call, else x native-call, then endof
    op-execute of execute, endof
    op-twin of x push-literal  (linkage) linkage>twin open-call, endof
  endcase  trim-caches ; noinline

\ An epilogue is straight code.
: translate-epilogue ( ip -- )
  begin dup c@ dup op-unframe <> swap op-leave-caller <> and while
    dup translate-instruction next-instruction
  repeat drop ; noinline

\ In a word that is translated in line, EXIT leads to a join.
: exit, {: ip thread end -- :}
  thread frame-size {: size :}
  size 0<>  end open-word @ 0= or and if thread epilogues drop translate-epilogue then
  end 0= if size return, exit then
  ip cell+ c@ op-halt <> if always end jump-to, then ;

\ END is the join after a word that is translated in line, or 0.
: translate-thread {: thread end -- :}
  1 #instances +!  #instances @ instance !
  frame-top @ frame-bottom @ thread frame-size {: top bottom size :}
  end if bottom frame-top !  bottom size - frame-bottom ! then
  thread c@ op-zeroed-frame = if frame-bottom @ size zero-frame, then
  thread size if 2 cells + then
  begin {: ip :} ip c@ op-halt <> while
    ip c@ op-join = if ip cell+ place-join else
      dead @ 0= if ip c@ op-exit = if ip thread end exit, else ip translate-instruction then then
    then
    ip next-instruction
  repeat
  top frame-top !  bottom frame-bottom ! ; noinline

\ Words

: epilogue, {: ip size routine -- addr :}
  machine-here  ip translate-epilogue  size close-frame,  routine @ jump-address, ; noinline

\ A frame that could step over the guard of the locals stack is read as it opens.
: translate-once {: thread name u -- :}
  thread frame-size {: size :}
  stale off  dead off  calling off  pool off  flag-end off  #steps off  size frame-top !  frame-bottom off
  all-caches do 0 0 i cache>count 2! /cache +loop
  size open-word @ and if
    thread epilogues >r  size (linkage) linkage>unframe epilogue,  r> size (linkage) linkage>leave-caller epilogue,
  else 0 0 then {: usual leaving :}
  name u begin-span {: span :}
  span cell-op,  machine-here own-entry !  link-register rsp push,
  usual if usual leaving push-epilogues, then
  lsp lsp size negate add-constant,  size small-frame >= if zr lsp 0 load-cell, then
  thread 0 translate-thread  span end-span  pool,
  open-word @ span span>open !  stacks-exposed @ span span>exposed !
  open-word @ calling @ or 0=  #steps @ max-inlined-steps <= and  size small-frame < and
  thread and span span>thread ! ;

\ Gives the address of the code, which is still to be sealed.
: translate {: thread name u -- addr :}
  machine-here newest-span @  store-area area>used @  work-area area>used @ {: start spans stored worked :}
  unseal-code  open-word off  stacks-exposed off  far off  #passes off
  begin
    1 #passes +!  thread name u translate-once  worked work-area area>used !
    machine-here start - {: size :}
    size $8000000 >= -8 and throw
    size near-range >= far @ 0= and if far on  stale on then
  stale @ while
    start code-pointer !  spans newest-span !  stored store-area area>used !
  repeat own-entry @ 4 + ; noinline

\ Whatever happens, the machine code that is running can go on.
: translate-token {: thread xt nt -- :}
  xt own-token !
  thread nt name>string dup 0= if 2drop s" :noname" then  ['] translate catch  #running @ if seal-code then  throw
  xt token>body !  translated-token xt token>linkage c! ; 3 0 promised

\ The first word finds out whether the kernel allows machine code.

variable first-code

: start-translating ( -- )
  map-machine-code  unfinished-thread s" :" translate  seal-code  newest-span off  first-code !  translating on ;

: unfinished-code ( -- addr )
  first-code @ 0= if unfinished-thread first-code !  ['] start-translating catch drop then  first-code @ ; noinline

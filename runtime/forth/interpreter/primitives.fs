\ The machine code of primitives: each kind of template, and the call of any other compiled word.

internal

\ Calls

variable calling  \ the word makes a call that returns

: begin-call ( -- ) flush-caches  calling on ;

\ The token gets a loan of nothing.
: token-call, ( xt -- )
  0 swap constant,  zr rsp push,  scratch1 0 0 load-cell,  0 scratch1 blr-bits rr,
  rsp rsp cell add-constant, ; noinline

\ The word may have the address of an item, so its loads and stores must find the stacks in memory.
variable stacks-exposed

: note-exposed ( -- ) stacks-exposed @ 0= if stacks-exposed on  stale on then ;

: native-call, {: xt -- :}
  xt ['] sp@ =  xt ['] fp@ = or  xt ['] sp0 = or  xt ['] fp0 = or if note-exposed then
  begin-call xt token-call, ;

\ Operators

: fold ( x1 x2 xt -- x3 ) execute ; 3 1 promised

: sum, {: bits -- :}
  2 data-cache need-items  data-cache pop-item data-cache pop-item {: rm m rn n :}
  bits sub-bits = {: minus? :}
  rm zr = if rn else rn zr = minus? 0= and if rm else
    data-cache push-result  dup rn rm bits rrr,  -1 data-cache resize-cache
  then then
  n m minus? if - else + then  data-cache push-item ;

\ UBFM, which shifts and masks.
: bitfield ( rotation last -- bits ) 10 lshift swap 63 and 16 lshift or $D3400000 or ;
: shift-left ( n -- bits ) dup negate 63 rot - bitfield ;
: power-of-2? ( x -- flag ) dup dup 1- and 0= swap 0<> and ;

\ Gives an instruction that has x as its second operand.
: immediate-form {: x template -- bits|0 :}
  template template>kind @ comparison-kind = if x 1- 4095 u< x 10 lshift subs-immediate-bits or and exit then
  template template>token @ case
    ['] lshift of x 63 and shift-left endof
    ['] rshift of x 63 bitfield endof
    ['] arshift of x 63 bitfield $40000000 xor endof
    ['] * of x log2 shift-left  x power-of-2? and endof
    ['] and of 0 x log2 bitfield  x 1+ power-of-2? x 0<> and and endof
    0 swap
  endcase ;

\ Pops two operands, and gives the instruction for them: that of the bits, or an immediate form.
: pop-operands {: bits template -- rn bits2 :}
  template template>from @ {: from :}
  from data-cache = if
    0 literal-item? top-literal template immediate-form and ?dup if
      from drop-item  from pop-register swap exit
    then
  then
  from pop-registers 31 and 16 lshift bits or ; noinline

: binary, {: template -- :}
  template template>parameter @ template pop-operands  template template>onto @ push-result -rot rr, ;

: comparison, {: template -- :}
  template template>from @ float-cache = if 0 fcmp-bits else zr subs-bits then  template pop-operands rr,
  data-cache push-result  template template>parameter @  2dup last-flag 2!
  1 xor 12 lshift or csetm-bits or op,  machine-here flag-end ! ;

: choice, {: condition -- :}
  data-cache pop-registers  2dup compare-registers,  data-cache push-result -rot condition 12 lshift csel-bits or rrr, ;

\ With two literals, the primitive is executed now.
: operator, {: template -- :}
  template template>from @ {: from :}
  2 from need-items
  from data-cache = if 0 literal-item? 1 literal-item? and if
    from pop-item nip  from pop-item nip swap  template template>token @ fold push-literal exit
  then then
  template template>kind @ case
    binary-kind of template binary, endof
    comparison-kind of template comparison, endof
    template template>parameter @ choice,
  endcase ;

\ Memory

: spill-under ( #cells #floats -- ) stacks-exposed @ if float-cache spill  data-cache spill else 2drop then ;

: load, {: bits onto -- :} 1 0 spill-under  data-cache pop-item  onto push-result -rot bits access, ;

: store, {: bits from -- :}
  from data-cache = if 1 from from move-item  2 0 else 1 1 then spill-under
  from pop-register  data-cache pop-item bits access, ; noinline

\ Others

\ Unless the top item compares so with 0, the word that is being expanded will throw, and is called to do that.
: guard, {: condition xt -- :}
  1 data-cache need-items
  0 literal-item? if top-literal 0<> 1 and condition = if exit then then
  0 data-cache settle-item zr compare-registers,  condition skip,
  /caches work-area claim  caches over /caches move  flush-caches  xt token-call,  caches /caches move
  end-skip ;

: ?dup, ( -- )
  /join work-area claim {: join :}
  1 data-cache need-items  0 data-cache dup copy-item  join jump-zero-to,
  0 data-cache dup copy-item  join place-join ;

: shuffle, ( n from onto kind -- ) copy-kind = if copy-item else move-item then ;

: indexed, {: kind xt -- :}
  data-cache cached 0<> 0 literal-item? and  top-literal 6 u< and
  if data-cache pop-item nip data-cache dup kind shuffle, else xt native-call, then ;

\ The token is that of the outermost expansion.
: template, {: template xt -- :}
  template 2@  template template>onto 2@ {: from kind parameter onto :}
  kind case
    drop-kind of from drop-item endof
    copy-kind of parameter from onto copy-item endof
    move-kind of parameter from onto move-item endof
    indexed-kind of parameter xt indexed, endof
    sum-kind of parameter sum, endof
    unary-kind of from pop-register onto push-result swap parameter rr, endof
    load-kind of parameter onto load, endof
    store-kind of parameter from store, endof
    guard-kind of parameter xt guard, endof
    ?dup-kind of ?dup, endof
    expansion-kind of
      parameter begin dup c@ op-halt <> while
        dup @ 8 arshift  over c@ op-literal = if push-literal else nth-template xt recurse then
        trim-caches  cell+
      repeat drop
    endof
    template operator,
  endcase ; noinline

\ The machine code of labels and jumps.

internal

\ A join is the translator's record of a label. The first path to reach it decides how many items are
\ cached there. If a later one has fewer, loading more might fault, so the word is translated again.
0
field: join>looped    \ some jump goes back to it
3 +field join>caps    \ for each cache, 1 more than the most that it may hold here; or 0
3 +field join>counts
field: join>instance  \ the rest is about this copy of the code, once a path has reached it
field: join>height    \ of the return stack
field: join>address
field: join>fixups
constant /join

variable instance  \ the number of the copy of threaded code that is being translated
variable #passes
variable dead      \ no path leads here

\ If joins still disagree after so many passes, nothing is cached at any.
6 constant max-passes

: nth-cache ( n -- cache ) /cache * caches + ;
: reached? ( join -- flag ) join>instance @ instance @ = ;

: first-arrival {: join -- :}
  instance @ join join>instance !  return-cache cache>height @ join join>height !  0 0 join join>address 2!
  3 0 do
    i nth-cache cached  i nth-cache cache>limit @ umin  join join>caps i + c@ 1- umin
    #passes @ max-passes < and  join join>counts i + c!
  loop ;

: arrive {: join -- :}
  join reached? 0= if join first-arrival then
  return-cache cache>height @ join join>height @ <> if note-open then
  3 0 do
    join join>counts i + {: count :}
    i nth-cache cached count c@ < if
      i nth-cache cached  dup count c!  1+ join join>caps i + c!  stale on
    then
    count c@ i nth-cache normalize
  loop ; noinline

: jump-to, {: condition join -- :}
  join arrive  condition branch-op,  condition always = dead !
  join join>address @ ?dup if machine-here 4 - aim else 0 join join>fixups add-fixup then ; noinline

\ The last comparison: where its code ends, the register of its flag, and its condition.
variable flag-end
2variable last-flag

: place-join {: join -- :}
  join reached? join join>looped @ or 0= if exit then
  dead @ 0= if join arrive then
  join reached? 0= if all-caches do 0 i assume-normal /cache +loop  join first-arrival then
  3 0 do join join>counts i + c@ i nth-cache assume-normal loop
  join join>height @ return-cache cache>height !  machine-here join join>address !  dead off  flag-end off
  join join>fixups begin @ dup while dup fixup>address @ end-skip repeat drop ; noinline

\ If a comparison has just given the flag, the flags of the processor still tell.
: jump-zero-to, {: join -- :}
  data-cache pop-register {: register :}
  machine-here flag-end @ =  register last-flag cell+ @ = and if
    used-registers register rshift 1 and 0= if retract then  flag-end off  last-flag @ 1 xor
  else register zr compare-registers,  if-equal then  join jump-to, ; noinline

: loop-registers ( -- limit index ) 2 return-cache need-items  1 return-cache settle-item  0 return-cache settle-item ;

: loop-to, {: join -- :}
  2 return-cache need-items  1 0 return-cache nth-item +!
  loop-registers compare-registers,  if-unequal join jump-to, ;

\ The index crosses the limit just as its distance from there carries, if the step is positive.
\ With its sign flipped, the distance overflows then whatever the step.
: +loop-to, {: join -- :}
  1 data-cache need-items  loop-registers {: limit index :}
  0 literal-item? top-literal 4096 u< and if
    scratch1 index limit sub-bits rrr,  zr scratch1 top-literal 10 lshift adds-immediate-bits or rr,
    top-literal 0 return-cache nth-item +!  data-cache drop-item  if-below join jump-to, exit
  then
  data-cache pop-register {: step :}
  scratch1 index limit sub-bits rrr,  scratch1 scratch1 flip-sign-bits rr,  zr scratch1 step adds-bits rrr,
  -1 return-cache resize-cache  return-cache push-result index step add-bits rrr,
  if-no-overflow join jump-to, ;

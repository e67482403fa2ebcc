\ Gforth's further loops: over memory, downwards, and in the text interpreter.

: -[do ( -- do-sys ) ['] <= tested-loop ; compiling
: u-[do ( -- do-sys ) ['] u<= tested-loop ; compiling
: delta-i ( -- n ) i' i - ; macro
: array>mem ( elements size -- bytes size ) tuck * swap ;

internal

\ A loop over memory keeps its step in a local, and leaves LOOP a mark to find it by.
: step-name ( -- c-addr u ) s" (memory-step)" ;
: open-step ( -- scope-sys ) postpone scope  step-name (local)  0 0 (local) ;

: (memory-loop) ( scope-sys do-sys -- ) step-name evaluate  postpone +loop  postpone endscope ;

: last-first ( addr u step -- addr last -step ) >r over + r@ - r> negate ;

external

: mem+do ( -- do-sys ) open-step  ]] bounds u+do [[ memory-loop-mark ; compiling
: mem-do ( -- do-sys ) postpone last-first open-step  postpone u-[do memory-loop-mark ; compiling

\ The loops of the text interpreter read their source again for each round.

internal

0
field: round>index
field: round>limit
8 cells +field round>input  \ what SAVE-INPUT gave, top first
constant /round

\ The compiler looks at (ROUND), since the run-time interpreter cannot take over inside a loop.
1024 constant max-rounds
create rounds max-rounds /round * allot
variable (round)  \ how many are open

: this-round ( -- addr ) (round) @ dup 0= -22 and throw  1- /round * rounds + ;

: open-round ( limit index -- )
  (round) @ max-rounds = -7 and throw  1 (round) +!
  this-round {: new :}  new 2!
  save-input dup 1+ 0 do new round>input i th! loop ;

: close-round ( -- ) this-round drop  -1 (round) +! ;

: next-round ( -- )
  this-round round>input {: saved :}
  0 saved @ do saved i th@ -1 +loop restore-input -21 and throw ;

: listed? {: addr u names n -- flag :}
  names n begin dup while
    bl $split 2swap addr u 2swap names? if 2drop true exit then
  repeat nip ;

\ Skips the source up to the closer that matches.
: skip-round {: openers m closers n -- :}
  1 begin next-name dup while
    2dup openers m listed? -rot closers n listed? swap - +  dup 0=
  until else 2drop then drop ;

external

: [do] ( limit index -- ) open-round ; immediate

: [?do] ( limit index -- )
  2dup = if 2drop s" [DO] [?DO]" s" [LOOP] [+LOOP]" skip-round else open-round then ; immediate

: [+loop] {: step -- :}
  this-round 2@ swap - {: before :}
  step this-round +!
  before dup step + xor before step xor and 0< if close-round else next-round then ; immediate

: [loop] ( -- ) 1 postpone [+loop] ; immediate
: [for] ( n -- ) 0 swap open-round ; immediate
: [next] ( -- ) -1 postpone [+loop] ; immediate
: int-[i] ( -- n ) this-round @ ; immediate
: [i] ( -- n ) postpone int-[i] state @ if postpone literal then ; immediate

\ These keep the index of the loop around them.
: [begin] ( -- ) (round) @ if this-round 2@ else 0 0 then open-round ; immediate
: [again] ( -- ) next-round ; immediate
: [repeat] ( -- ) next-round ; immediate
: [until] ( flag -- ) if close-round else next-round then ; immediate

: [while] ( flag -- )
  0= if close-round  s" [BEGIN]" s" [REPEAT] [AGAIN] [UNTIL]" skip-round then ; immediate

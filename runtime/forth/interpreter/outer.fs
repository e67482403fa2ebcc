\ The text interpreter.

internal

\ The last name was the } of a slot form, which a ; may follow.
variable after-brace

: stand-in {: nt -- xt :}
  nt name>interpret case
    ['] >r of ['] top-level->r endof    ['] r> of ['] top-level-r> endof    ['] r@ of ['] top-level-r@ endof
    ['] 2>r of ['] top-level-2>r endof  ['] 2r> of ['] top-level-2r> endof  ['] 2r@ of ['] top-level-2r@ endof
    ['] rdrop of ['] top-level-rdrop endof
    nt name>string -14 fail-on
  endcase ;

\ As in Gforth, [ IF ] compiles.
: interpret-word ( i*x nt -- j*x )
  dup ends-source? if drop (run-entry) bye then
  dup compile-only?  over immediate? open-definition @ and 0= and if stand-in else name>interpret then execute ;

\ A word that closes a structure and runs out of items has nothing to match.
: close-structure ( i*x xt -- j*x ) depth 4 < if unmatched then  catch dup -4 = if unmatched then throw ;

: compile-word {: nt -- :}
  nt token>compile @ ?dup if execute exit then
  nt immediate? 0= if nt compile, exit then
  nt name>interpret  nt closer-flag flagged? if close-structure else execute then ;

: closes-slot-form? ( c-addr u -- flag )
  s" }" str= open-definition @ and dup if def>form @ slot-form = then ;

: end-with-brace ( -- )
  definition def>assigned 2@ dup if cannot-change else 2drop then
  plain-form definition def>form !  postpone ;  after-brace on ;

: arrow-to? {: addr u -- flag :} addr u s" ->" string-prefix? dup if drop addr u 2 /string (defined?) then ;

: interpret-other {: addr u -- :}
  addr u closes-slot-form? if end-with-brace exit then
  addr u arrow-to? if addr 2 + parse-from  to-store state @ if (to,) else (to) then exit then
  addr u literal-of state @ if execute else drop then ;

: accessor? {: nt -- flag :}
  nt ['] @ =  nt ['] ! = or  nt ['] +! = or  nt ['] ? = or  nt ['] on = or  nt ['] off = or ;

\ An address that the next name only accesses is not kept.
: note-access ( -- ) >in @  parse-name search-order accessor? #addresses-out +!  >in ! ; noinline

: interpret-name {: addr u -- :}
  detailed-code off  input input>word off
  after-brace @ if after-brace off  addr u s" ;" str= if exit then then
  addr u find-local ?dup if state @ 0= if local-too-early then use-local, exit then
  addr u search-order {: nt :}
  nt 0= if addr u interpret-other exit then
  nt gives-address? if note-access then
  nt input input>word !  nt state @ if compile-word else interpret-word then ;

\ Dropping from an empty stack touches no memory, so it is looked for here.
: check-stacks ( -- ) depth 0< -4 and throw  fdepth 0< -45 and throw ;

: interpret-line ( i*x -- j*x ) begin parse-name dup while interpret-name check-stacks repeat 2drop ; noinline
: interpret-lines ( i*x -- j*x ) begin refill while interpret-line repeat ;

: postpone-name {: addr u -- :}
  addr u s" (" str= if postpone ( exit then
  addr u s" \" str= if postpone \ exit then
  addr u find-local ?dup if postpone-local, exit then
  addr u search-order ?dup if compilation, exit then
  addr u literal-of {: xt :} xt execute xt call, ; 2 0 promised

:runtime ]] ( "text" -- )
  begin
    next-name dup 0= if s" a `]]` has no `[[`" mismatched then
    2dup s" [[" str= 0=
  while postpone-name repeat 2drop ;

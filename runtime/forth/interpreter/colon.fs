\ Colon definitions, quotations and DOES>.

internal

: new-thread ( -- xt ) unfinished-code ['] run-thread new-token ;

\ Two cells are kept for the instruction that makes a frame, in case there are locals.
: begin-part {: xt -- :}
  definition {: def :}
  def /definition part-offset /string erase
  xt def def>token !  code-here def def>start !  0 code, 0 code, ;

\ The address of the epilogue that leaves the caller too is in the cell before the usual one.
: frame-code, {: def -- :}
  last-instruction off  code-here  def def>results @ results,  0 op-leave-caller instruction,
  code-here def def>start @ cell+ !  code,
  def def>results @ results,  0 op-unframe instruction,
  def def>frame @  def def>zeroed @ if op-zeroed-frame else op-frame then instruction  def def>start @ ! ;

: end-part ( -- )
  definition {: def :}
  def def>open @ def def>unresolved @ or if s" a control structure is still open" mismatched then
  op-exit operation,  0 op-halt instruction,
  def def>start @  def def>frame @ if def frame-code, else 2 cells + then
  translating @ if def def>token @ def def>name @ translate-token else def def>token @ token>body ! then ;

: begin-definition {: nt wid -- :}
  /definition work-area claim {: def :}
  open-definition @ if 0 op-skip instruction,  last-instruction @ def def>skip ! then
  open-definition @ def def>outer !  nt def def>name !  wid def def>list !
  (leave) @ def def>leave !  state @ def def>state !
  def open-definition !  (leave) off  state on  nt begin-part ;

: close-definition ( -- )
  definition {: def :}
  def def>skip @ if code-here def def>skip @ operand! else work-area area>used off then
  def def>leave @ (leave) !  def def>outer @ open-definition !  last-instruction off ;

\ Drops the definitions that have been begun inside def.
: abandon-to {: def -- :} begin open-definition @ dup def <> and while close-definition repeat ;

:runtime recursive ( -- )
  definition {: def :}
  def def>list @ if def def>name @ def def>list @ reveal-in  def def>list off then ;

\ Gives the word of that name that FORWARD has declared, or 0.
: declared-forward {: name -- nt|0 :}
  name dup cell - @ get-current search-in dup if dup forward-flag flagged? and then ;

: begin-forward {: nt -- :}
  nt forward-flag clear-flag  nt (latest) !  nt (latestnt) !
  nt threaded? if nt else new-thread dup nt >body ! then  0 begin-definition ;

:runtime : ( "name" -- )
  take-name {: name :}
  name if name declared-forward ?dup if begin-forward exit then then
  unfinished-code ['] run-thread name named-token  name 0<> get-current and  begin-definition ;

:runtime :noname ( -- xt ) new-thread let-out  dup (latestnt) !  dup 0 begin-definition ;

:runtime ; ( -- )
  definition def>quotation? @ if s" a `[:` has no `;]`" mismatched then
  revoke-slot-form  end-part  postpone recursive  close-definition  state off ;

:runtime [: ( -- ) new-thread 0 begin-definition  definition def>quotation? on ;

:runtime ;] ( -- | xt )
  definition {: def :}
  def def>quotation? @ 0= if s" this `;]` has no `[:`" mismatched then
  end-part  def def>name @ let-out  def def>state @ state !  close-definition
  state @ if number, then ;

:runtime does> ( -- )
  new-thread {: part :}
  open-definition @ 0= if part set-does>  part 0 begin-definition exit then
  part number, ['] set-does> call,  note-results  end-part  part begin-part ;

:runtime recurse ( -- ) definition def>token @ call, ;

: no-assembler ( -- ) s" machine code cannot be assembled while the program runs" -21 fail ;

:runtime code ( "name" -- ) no-assembler ; 0 0 promised
:runtime ;code ( -- ) no-assembler ; 0 0 promised

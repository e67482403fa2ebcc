\ Looking ahead for whether } or ; ends a definition, as parser/slotform.go does,
\ and checking that guess, as internal/interp/slotform.go does.

internal

: skip-escaped ( "text<quote>" -- )
  begin take-char dup 0>= over '"' <> and while '\' = if take-char drop then repeat drop ;

\ By custom, any word whose name ends in a quote opens a string.
: skip-string? {: addr u -- flag :}
  addr u s" .(" str= if skip-comment? drop true exit then
  addr c@ '"' = if addr 1+ parse-from skip-escaped true exit then
  addr u s\" \\\"" string-suffix? if skip-escaped true exit then
  addr u s\" \"" string-suffix?  addr u s\" '\"" str= 0= and  dup if '"' parse 2drop then ;

: skip-to {: list size -- :} begin name-ahead dup while list size among? until else 2drop then ;

\ Passes over what a name quotes or opens.
: skip-operands {: addr u -- :}
  addr u opens-block? if skip-block then
  addr u s" ]]" str= if s" [[ " skip-to then
  addr u s" [CHAR] CHAR POSTPONE [COMPILE] ['] ' [DEFINED] [UNDEFINED] " among? if name-ahead 2drop then ;

: in-margin? ( c-addr -- flag ) dup source drop = if drop true else 1- c@ 10 = then ;

\ A colon in the margin shows that the program has ended the definition in its own way.
: ends-plainly? {: addr u -- flag :} addr u s" :" str= addr in-margin? and  addr u s" ;CODE " among? or ;

: may-parse? {: addr u -- flag :}
  addr u search-order {: nt :}
  nt if nt immediate? nt token>compile @ or if addr u find-own nt = exit then then false ;

\ A closer after a word that may parse counts only if no other comes before the next definition seems to start.
: scan-for-brace {: | quotations brace doubted after-brace d: before line# -- flag :}
  begin name-ahead {: addr u :} u while
    addr u s" }" str= quotations 0= and {: brace? :}
    addr u s" ;" str= brace? or if
      after-brace if true exit then
      line# sourceline# = if before may-parse? else false then 0= if brace? exit then
      brace? to brace  true to doubted
    else
      addr in-margin? addr c@ ':' = or doubted and if brace exit then
      addr u skip-any-comment? 0= if addr u skip-string? 0= if
        addr u ends-plainly? if false exit then
        addr u s" ;]" str=  addr u s" [:" str= - +to quotations
        quotations 0< if brace exit then
        addr u skip-operands
      then then
    then
    brace? to after-brace  addr u to before  sourceline# to line#
  repeat brace ;

\ A malformed block ends the look. It is reported when it is read.
: ends-with-brace? ( -- flag )
  save-input drop {: place position offset :}
  looking-ahead on  ['] scan-for-brace catch  looking-ahead off
  dup -22 = if drop false else throw then
  place position offset return-to drop ;

\ Comes before a definition ends in anything but }. Its blocks' outs are then a comment.
: revoke-slot-form ( -- )
  definition {: def :}
  def def>form @ slot-form <> if exit then
  def def>needs-brace @ if
    s" this was compiled as the slot form, but the `}` that seemed to end it does not; write {: :}" mismatched
  then
  def def>results @ begin dup while dup outs>always @ if dup outs>first off then  outs>older @ repeat drop ;

\ Notes if the part before a DOES> has pushed the results of the slot form.
: note-results ( -- )
  definition {: def :}
  def def>results @ begin dup while
    dup outs>always @ over outs>first @ and if def def>needs-brace on then  outs>older @
  repeat drop ;

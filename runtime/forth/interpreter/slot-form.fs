\ Looking ahead for whether } or ; ends a definition, as parser/slotform.go does.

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

\ A colon in the margin shows that the program has ended the definition in its own way.
: ends-plainly? {: addr u -- flag :}
  addr u s" :" str= if addr source drop = ?dup 0= if addr 1- c@ 10 = then exit then
  addr u s" ; ;CODE " among? ;

: scan-for-brace {: | quotations -- flag :}
  begin name-ahead {: addr u :} u while
    addr u skip-any-comment? 0= if addr u skip-string? 0= if
      addr u s" }" str= quotations 0= and if true exit then
      addr u s" ;]" str=  addr u s" [:" str= - +to quotations
      addr u ends-plainly? quotations 0< or if false exit then
      addr u skip-operands
    then then
  repeat false ;

\ A malformed block ends the look. It is reported when it is read.
: ends-with-brace? ( -- flag )
  save-input drop {: place position offset :}
  looking-ahead on  ['] scan-for-brace catch  looking-ahead off
  dup -22 = if drop false else throw then
  place position offset return-to drop ;

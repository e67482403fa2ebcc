\ Looking ahead for whether } or ; ends a definition, as parser/slotform.go does.

internal

\ Says whether a name is among the upper-case names in a list, each of which a space follows.
: among? {: addr u list size -- flag :}
  begin size while
    list size bl (find-byte) {: length :}
    addr u list length names? if true exit then
    list size length 1+ /string to size to list
  repeat false ; noinline

\ One cannot come back to a line of a pipe or a terminal, so there the look ends with the line.
: look-further? ( -- flag ) from-file? input input>position @ 0>= and dup if drop refill then ;

: name-ahead ( "name" -- c-addr u ) begin parse-name dup 0= while look-further? while 2drop repeat then ;

: skip-comment-ahead? ( c-addr u -- flag )
  2dup s" \ \G " among? if 2drop postpone \ true exit then
  s" (" str= dup if begin skip-comment? 0= while look-further? 0= until then then ;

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
  addr u s" { {: " among? if s" } :} " skip-to then
  addr u s" ]]" str= if s" [[ " skip-to then
  addr u s" [CHAR] CHAR POSTPONE [COMPILE] ['] ' [DEFINED] [UNDEFINED] " among? if name-ahead 2drop then ;

\ A colon in the margin shows that the program has ended the definition in its own way.
: ends-plainly? {: addr u -- flag :}
  addr u s" ; ;CODE " among?  addr u s" :" str= addr source drop = and or ;

: scan-for-brace {: | quotations -- flag :}
  begin name-ahead {: addr u :} u while
    addr u skip-comment-ahead? 0= if addr u skip-string? 0= if
      addr u s" }" str= quotations 0= and if true exit then
      addr u s" ;]" str=  addr u s" [:" str= - +to quotations
      addr u ends-plainly? quotations 0< or if false exit then
      addr u skip-operands
    then then
  repeat false ;

: ends-with-brace? ( -- flag )
  save-input drop {: place position offset :}  scan-for-brace  place position offset return-to drop ;

\ Checks the JSON on standard input and prints it indented. A fault is reported with its line.
\
\   echo '{"a":[1,2,{}]}' | forthc run examples/json.fs

\ Reading

0 value start   0 value cursor   0 value limit

: peek ( -- char ) cursor limit < if cursor c@ else -1 then ;
: advance ( -- ) 1 +to cursor ;
: line# ( -- n ) 1  cursor start ?do  i c@ #lf = -  loop ;

: fail {: what u -- :}
  s" json: line " stderr write-file throw
  line# 0 <# #s #> stderr write-file throw
  s" : expected " stderr write-file throw
  what u stderr write-line throw  1 (bye) ;

: among? ( char addr u -- flag ) rot dup 0< if drop 2drop false else scan nip 0<> then ;
: blanks ( -- ) begin  peek s\"  \t\r\n" among? while  advance  repeat ;

\ Each word from here on copies what it recognizes to the output.

: copy ( -- ) peek emit advance ;
: copy? ( addr u -- flag ) peek -rot among?  dup if copy then ;
: need ( addr u what u -- ) 2swap copy? if 2drop else fail then ;

: digit? ( -- flag ) s" 0123456789" copy? ;
: digits ( -- ) digit? 0= if s" a digit" fail then  begin digit? 0= until ;

: number ( -- )
  s" -" copy? drop  s" 0" copy? 0= if digits then
  s" ." copy? if digits then
  s" eE" copy? if  s" +-" copy? drop digits  then ;

: escape ( -- )
  s" u" copy? if  4 0 do  s" 0123456789abcdefABCDEF" s" a hexadecimal digit" need  loop
  else  s\" \"\\/bfnrt" s" an escape" need  then ;

: string ( -- )
  s\" \"" s" a string" need
  begin  s\" \"" copy? 0= while
    peek bl < if s" a closing quote" fail then
    s" \" copy? if escape else copy then
  repeat ;

: keyword ( addr u -- ) bounds do  i 1 s" a value" need  loop ;

defer element ( depth -- )

: indent ( depth -- ) cr 2* spaces ;
: member ( depth -- ) string blanks  s" :" s" a colon" need  space element ;

: items {: depth closer u xt: item -- :}
  copy blanks  closer u copy? if exit then
  begin  depth 1+ indent  blanks depth 1+ item blanks  s" ," copy? 0= until
  depth indent  closer u s" a comma or a closing bracket" need ;

:noname {: depth -- :}
  blanks peek case
    '{' of  depth s" }" ['] member items  endof
    '[' of  depth s" ]" ['] element items  endof
    '"' of  string  endof
    't' of  s" true" keyword  endof
    'f' of  s" false" keyword  endof
    'n' of  s" null" keyword  endof
    dup s" -0123456789" among? if number else s" a value" fail then
  endcase ; is element

: main ( -- )
  stdin slurp-fid over + to limit  dup to start  to cursor
  0 element cr  blanks cursor limit < if s" the end of the text" fail then ;

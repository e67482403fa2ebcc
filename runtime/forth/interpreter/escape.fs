\ Strings in the source.

internal

:runtime (string) ( c-addr1 u -- c-addr2 u ) keep-string ;

\ Gives -1 at the end of the line.
: peek-char ( -- char ) unparsed if c@ else drop -1 then ;
: take-char ( "char" -- char ) peek-char dup 0>= if 1 >in +! then ;
: digit-next? ( radix -- flag ) peek-char char>digit u> ;

: take-digits {: radix most -- u :}
  0 most 0 do radix digit-next? 0= ?leave  radix * take-char char>digit + loop ;

: put-char ( addr char -- addr+1 ) over c! 1+ ;

: letter-escape ( char1 -- char2 )
  case
    'a' of 7 endof   'b' of 8 endof   'e' of 27 endof  'f' of 12 endof
    'l' of 10 endof  'n' of 10 endof  'q' of 34 endof  'r' of 13 endof
    't' of 9 endof   'v' of 11 endof  'z' of 0 endof
    dup
  endcase ;

: put-rune {: addr letter digits -- addr2 :}
  16 digit-next? 0= if addr letter put-char exit then
  16 digits take-digits
  dup $10ffff u> over $d800 $e000 within or if s" an escape is not a Unicode character" mismatched then
  addr xc!+ ;

: put-escape ( addr1 "escape" -- addr2 )
  8 digit-next? if 8 3 take-digits put-char exit then
  take-char case
    -1 of '\' put-char endof
    'm' of 13 put-char 10 put-char endof
    'x' of 16 2 take-digits put-char endof
    'u' of 'u' 4 put-rune endof
    'U' of 'U' 8 put-rune endof
    letter-escape put-char 0
  endcase ;

\ No escape is shorter than what it stands for. The room that is left over is given back.
:runtime (parse-escaped) ( "text<quote>" -- c-addr u )
  store-area area>used @  unparsed nip store-area claim {: used start :}
  start begin take-char dup 0>= over '"' <> and while
    dup '\' = if drop put-escape else put-char then
  repeat drop
  start tuck -  dup aligned used + store-area area>used ! ;

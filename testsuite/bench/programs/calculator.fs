\ A recursive-descent calculator on lines that are often wrong. CATCH, THROW and VALUEs.
1 constant syntax-error
2 constant zero-divisor
0 value cursor
: peek ( -- c )  cursor c@ ;
: advance ( -- )  cursor 1+ to cursor ;
: take? ( c -- flag )  peek = dup if advance then ;
: expect ( c -- )  take? 0= if syntax-error throw then ;
: numeral? ( -- flag )  peek [char] 0 - 10 u< ;
: numeral ( -- n )
  numeral? 0= if syntax-error throw then
  0 begin numeral? while  10 * peek [char] 0 - +  advance  repeat ;

defer expression ( -- n )
: factor ( -- n )  [char] ( take? if expression [char] ) expect else numeral then ;
: term ( -- n )
  factor begin
    [char] * take? if factor * $ffffff and else
    [char] / take? if factor dup 0= if zero-divisor throw then / else
    exit then then
  again ;
: sum ( -- n )  term begin [char] + take? while term + repeat ;
' sum is expression
: calculate ( addr -- n )  to cursor expression [char] ; expect ;

: model ( -- addr u )  s" (12+345)*6/(7+8*(90+1))+23*(4+56/7)+890/1;" ;
create line 64 allot
: spoil ( n -- )
  model line swap move
  s" 0123456789+*/()0" drop over 15 and + c@  swap 4 rshift 31 and 9 + line + c! ;
variable errors
: main ( -- )
  0 60000 0 do
    i spoil  line ['] calculate catch ?dup if errors +! drop else + then
  loop . errors @ . cr ;
main

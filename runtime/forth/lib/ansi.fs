\ Colours and other attributes of text on an ANSI terminal, under Gforth's names:
\
\   <A red >fg bold A> attr!

0 constant black    1 constant red      2 constant green  3 constant yellow
4 constant blue     5 constant magenta  6 constant cyan   7 constant white
9 constant defaultcolor

1 constant bold  2 constant underline  4 constant blink  8 constant invers

\ Colours are stored inverted, so that 0 asks for none.
: >bg ( colour -- bits ) 15 xor 4 lshift ;
: >fg ( colour -- bits ) 15 xor 8 lshift ;
: bg> ( attr -- colour ) 4 rshift 15 and 15 xor ;
: fg> ( attr -- colour ) 8 rshift 15 and 15 xor ;

: <a ( -- -1 0 ) -1 0 ;
: a> ( -1 i*x -- attr ) 0 begin swap dup 0>= while or repeat drop ;

variable attr

: attr! {: bits -- :}
  bits attr !  .\" \e[0"
  bits fg> 15 <> if ." ;3" bits fg> '0' + emit then
  bits bg> 15 <> if ." ;4" bits bg> '0' + emit then
  bits bold and if ." ;1" then
  bits underline and if ." ;4" then
  bits blink and if ." ;5" then
  bits invers and if ." ;7" then
  ." m" ;

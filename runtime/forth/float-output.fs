\ Printing floats, in Gforth's layouts.

15 value precision
: set-precision ( u -- )  to precision ;

internal

\ Digit n of a decimal, counted from 0; there are zeros without end on both sides.
: digit-at ( c-addr u n -- char )  tuck u> if + c@ else 2drop '0' then ;

\ Prints digits n1 to n2-1 of a decimal.
: .digits ( c-addr u n1 n2 -- )  swap +do 2dup i digit-at emit loop 2drop ;

: .non-finite ( F: r -- )  non-finite-name precision min type ;

\ Prints the sign of the finite r, and gives its magnitude to PRECISION digits.
: .sign>decimal ( c-addr1 -- c-addr2 u point ) ( F: r -- )
  fdup fsign? if '-' emit then  precision 1 max swap float>decimal ;

\ Prints the digits of the finite r that go with an exponent n, which is a multiple of step.
: .significand ( step -- n ) ( F: r -- )
  {: step | digits[ max-digits ] :}
  digits[ .sign>decimal  dup 1- step mod 1+ {: text u point whole :}
  text u 0 whole .digits  '.' emit  text u whole precision .digits
  point whole - ;

\ Like Gforth, it writes the exponent in BASE.
: .exponent ( n -- )  'E' emit . ;

: .exponential ( step -- ) ( F: r -- )
  fdup ffinite? if .significand .exponent else drop .non-finite then ;

external

: f. ( F: r -- )
  {: | digits[ max-digits ] :}
  fdup ffinite? 0= if .non-finite space exit then
  digits[ .sign>decimal {: text u point :}
  text u point 1- 0 min point .digits  '.' emit  text u point u .digits  space ;

: fs. ( F: r -- )  1 .exponential ;
: fe. ( F: r -- )  3 .exponential ;

\ Like FE. with an SI prefix for the exponent. Exa is X, since E starts an exponent.
: fp. ( F: r -- )
  fdup ffinite? 0= if .non-finite exit then
  3 .significand dup abs 30 > if .exponent exit then
  3 / 10 + s" qryzafpnum kMGTPXZYRQ" drop + c@ emit space ;

internal

\ Stores digits n1 to n2-1 of a decimal at c-addr2, and gives the address after them.
: digits! ( c-addr1 u n1 n2 c-addr2 -- c-addr3 )
  -rot swap +do third third i digit-at over c! 1+ loop nip nip ;

: char!+ ( c-addr1 char -- c-addr2 )  over c! 1+ ;

\ The characters that "E" and the exponent n take.
: exponent-width ( n -- u )
  dup abs dup 9 > swap 99 > +  swap 0< +  2 swap - ;

: exponent! ( n c-addr -- )
  {: n text :}
  text 'E' char!+  n 0< if '-' char!+ then
  n abs swap  text n exponent-width + 1- do 10 /mod swap '0' + i c! -1 +loop drop ;

\ Lays a decimal out in the field c-addr2 u2, with the given places after the point.
\ The 0 before the point of a fraction is left out if there is no room for it.
: fixed-field ( c-addr1 u1 point negative c-addr2 u2 places -- )
  {: text u point negative field width places :}
  width places - 1- negative +  point 1 max min {: whole :}
  field width bl fill
  text u point whole - point
  field width + places - 1- whole -  negative if '-' over 1- c! then  digits!
  '.' char!+ >r  text u point dup places + r> digits! drop ;

\ The digits that fit in a field beside the sign, the point and the exponent.
: exponential-room ( point negative width -- n )  + 1- swap 1- exponent-width - ;

: exponential-field ( c-addr1 u1 point negative c-addr2 u2 -- )
  {: text u point negative field width :}
  point negative width exponential-room {: room :}
  room 0< if field width '*' fill exit then
  field negative if '-' char!+ then  text u 0 digit-at char!+
  room if '.' char!+ >r  text u 1 room r> digits! then
  point 1- swap exponent! ;

: fixed-fits? ( point negative width places least -- flag )
  {: point negative width places least :}
  point places + least >= least 0= or
  width places - 1- negative + point 0 max >= and ;

external

\ Fills a field of u characters: in fixed notation with +n1 places if that fits and
\ shows +n2 significant digits, else with an exponent, else with stars. Rounding may
\ add a digit before the point, so the choice is made again after it.
: f>buf-rdp ( c-addr u +n1 +n2 -- ) ( F: r -- )
  0 max swap 0 max  fdup fsign?
  {: field width least places negative f: r | digits[ max-digits ] :}
  width 0<= if exit then
  r ffinite? 0= if r non-finite-name field width bl move-padded exit then
  r width digits[ float>decimal nip nip {: rough :}
  r funpack digits[ expand-binary
  rough negative width places least fixed-fits?
  if dup places + else rough negative width exponential-room 1 max then round-decimal
  dup negative width places least fixed-fits?
  if negative field width places fixed-field else negative field width exponential-field then ;

internal
1024 constant max-field
create field-buffer max-field allot
external

\ The string lasts until the next call.
: f>str-rdp ( u +n1 +n2 -- c-addr u ) ( F: r -- )
  rot 0 max {: places least width :}
  width max-field > -17 and throw
  field-buffer width places least f>buf-rdp  field-buffer width ;

: f.rdp ( u +n1 +n2 -- ) ( F: r -- )  f>str-rdp type ;

\ Gforth's own steps of F. , with which programs make layouts of their own. F$ prints
\ a minus sign if one is due, and gives the exponent of the digits that it puts in SCRATCH.
: scratch ( -- c-addr u )  field-buffer precision max-field min ;
: f$ ( -- n ) ( F: r -- )  scratch represent and if '-' emit then ;
: zeros ( n -- )  0 +do '0' emit loop ;
: -zeros ( c-addr u1 -- c-addr u2 )  -trailing-zeros ;

14 value f.s-precision

internal

\ Prints r as the shortest float literal that has up to n of its digits.
: .float-literal ( n -- ) ( F: r -- )
  {: n f: r | digits[ max-digits ] :}
  r fnan? if ." NaN" exit then
  r fsign? if '-' emit then
  r ffinite? 0= if ." inf" exit then
  r n digits[ float>decimal {: text u point :}
  point -4 n 1+ within if 0 point else point 1- 1 then {: exponent whole :}
  text u 0 whole .digits  u whole > if '.' emit  text u whole u .digits then
  'e' emit  exponent if exponent 0 .r then ;

external

: f.s ( -- )
  ." <" fdepth 0 .r ." > "
  fdepth 9 min 0 +do  fdepth 9 min i - 1- fpick f.s-precision .float-literal space  loop ;

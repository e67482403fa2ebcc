\ Exact conversion between floats and decimal digits.
\
\ Every float is u*2^n, so its decimal expansion ends, after at most 767 digits.
\ Output rounds that expansion. Input guesses a float, then compares the text with
\ the expansions of the points halfway to the guess's neighbours.
\
\ A decimal is ( c-addr u point ): the number 0.DIGITS times 10^point, whose digits
\ neither start nor end with 0. Zero has none.

internal

800 constant max-digits
1000000000 constant limb-base

\ Multiplies the number in the u1 cells at addr, which hold nine digits each, lowest
\ first, by a factor below 2^33.
: limbs* ( addr u1 factor -- u2 )
  {: limbs u factor :}
  0  limbs u cells bounds ?do
    i @ factor * +  dup limb-base (udiv)  tuck limb-base * - i !
  cell +loop
  begin dup while
    dup limb-base (udiv)  tuck limb-base * - limbs u cells + !  u 1+ to u
  repeat drop u ;

: power-of-five ( u1 -- u2 )  1 swap 0 ?do 5 * loop ;

\ Multiplies by 2^n, or if n is negative by 5^-n, which is 2^n * 10^-n.
: scale-limbs ( addr u1 n -- u2 )
  {: limbs u n :}
  begin n 0> while  limbs u 1 n 32 min lshift limbs* to u  n 32 - 0 max to n  repeat
  begin n -14 < while  limbs u 6103515625 limbs* to u  n 14 + to n  repeat
  limbs u n negate power-of-five limbs* ;

: limb>digits ( u c-addr -- )
  dup 8 + do  dup 10 (udiv) tuck 10 * - '0' + i c!  -1 +loop drop ;

: -leading-zeros ( c-addr1 u1 -- c-addr2 u2 )
  begin dup while over c@ '0' = while 1 /string repeat then ;
: -trailing-zeros ( c-addr u1 -- c-addr u2 )
  begin dup while 2dup + 1- c@ '0' = while 1- repeat then ;

\ The decimal of u1*2^n, for u1 < 10^18, in a buffer of MAX-DIGITS.
: expand-binary ( u1 n c-addr1 -- c-addr2 u2 point )
  {: u n text | limbs[ 720 ] :}
  u 0= if text 0 1 exit then
  63 u u negate and (clz) - dup n + to n  u swap rshift
  dup limb-base (udiv)  tuck limb-base * - limbs[ 2!
  limbs[ 2 n scale-limbs {: count :}
  count 0 do  limbs[ count i - 1- cells + @  text i 9 * + limb>digits  loop
  text count 9 * -leading-zeros  dup n 0 min + >r  -trailing-zeros r> ;

\ Whether to round up on keeping the first u2 < u1 digits. A tie goes to even.
: round-up? ( c-addr u1 u2 -- flag )
  {: text u kept :}
  text kept + c@ '5' <>  u kept 1+ >  or if text kept + c@ '5' >= exit then
  kept if text kept + 1- c@ 1 and 0<> else false then ;

\ Rounds a decimal to n digits, in place.
: round-decimal ( c-addr u1 point1 n -- c-addr u2 point2 )
  {: text u point n :}
  n u >= if text u point exit then
  n 0< if text 0 point exit then
  text u n round-up? 0= if text n -trailing-zeros point exit then
  begin n while
    text n + 1- dup c@ '9' <> if dup c@ 1+ swap c!  text n point exit then
    drop n 1- to n
  repeat
  '1' text c!  text 1 point 1+ ;

\ The magnitude of the finite r to n digits, in a buffer of MAX-DIGITS.
: float>decimal ( n c-addr1 -- c-addr2 u point ) ( F: r -- )
  swap >r  funpack rot expand-binary  r> round-decimal ;

: non-finite-name ( -- c-addr u ) ( F: r -- )
  fdup fnan? if fdrop s" NaN" exit then
  f0< if s" -infinity" else s" infinity" then ;

\ Copies as much of the first string as fits, and fills what is left of the second.
: move-padded ( c-addr1 u1 c-addr2 u2 char -- )
  {: from u into size pad :}  into size pad fill  from into u size min move ;

external

: represent ( c-addr u -- n negative valid ) ( F: r -- )
  0 max {: text u f: r | digits[ max-digits ] :}
  r ffinite? 0= if r non-finite-name text u bl move-padded  0 r f0< false exit then
  r u digits[ float>decimal -rot text u '0' move-padded  r fsign? true ;

internal

\ For 0 <= n <= 22, where the result is exact.
: power-of-ten ( n -- ) ( F: -- r )  dup power-of-five s>f two-to-the f* ;

\ A float within a few ulps of a decimal. The flag says that it is the nearest,
\ being one operation on two exact floats.
: guess-float ( c-addr u point -- flag ) ( F: -- r )
  over 18 min {: text u point used :}
  0  text used bounds do 10 * i c@ '0' - + loop s>f
  point used -  dup abs 22 <= u 15 <= and swap
  begin dup 22 > while 1e22 f* 22 - repeat
  begin dup -22 < while 1e22 f/ 22 + repeat
  dup abs power-of-ten 0< if f/ else f* then ;

\ Whether a decimal rounds to a float above the finite one whose bits are x.
: rounds-above? ( c-addr u point x -- flag )
  {: text u point x | digits[ max-digits ] :}
  x (bits>f) funpack  swap 2* 1+ swap 1-  digits[ expand-binary
  dup point <> if nip nip point < exit then drop
  text u 2swap compare  dup if 0> else drop x 1 and 0<> then ;

: decimal>float ( c-addr u point -- ) ( F: -- r )
  {: text u point :}
  u 0= point -324 < or if 0e exit then
  point 309 > if infinity exit then
  text u point guess-float if exit then
  (f>bits) {: x :}
  begin x (bits>f) ffinite? while text u point x rounds-above? while x 1+ to x repeat then
  begin x while text u point x 1- rounds-above? 0= while x 1- to x repeat then
  x (bits>f) ;

: decimal-digit? ( char -- flag )  '0' - 10 u< ;
: skip-digits ( c-addr1 u1 -- c-addr2 u2 )
  begin 2dup first-char decimal-digit? while 1 /string repeat ;
: skip-sign ( c-addr1 u1 -- c-addr2 u2 negative )
  2dup first-char {: char :}  char '+' = char '-' = or 1 and /string  char '-' = ;

\ Reads all that follows the significand. A huge exponent stops growing.
: parse-exponent ( c-addr u -- n flag )
  2dup first-char toupper 'D' 'F' within 1 and /string  skip-sign {: text u negative :}
  0  text u bounds ?do 10 * i c@ '0' - + 1000000000000 min loop
  negative if negate then  text u skip-digits nip 0= ;

\ Gathers the digits of a significand, which has u2 of them before its point, in a
\ buffer of MAX-DIGITS. Its last digit stands for all that do not fit.
: significand>decimal ( c-addr1 u1 u2 c-addr2 -- c-addr2 u3 point )
  {: point digits | u :}
  bounds ?do
    i c@ decimal-digit? if
      i c@ '0' = u 0= and if point 1- to point else
        u max-digits < if i c@ digits u + c!  u 1+ to u else
          i c@ '0' <> if '1' digits u + 1- c! then
        then
      then
    then
  loop
  digits u -trailing-zeros point ;

\ The syntax of >FLOAT without its blanks. r means nothing if the flag is false.
: parse-float ( c-addr u dot -- flag ) ( F: -- r )
  -rot skip-sign {: dot text u negative | digits[ max-digits ] :}
  text u skip-digits  u over - {: whole :}
  2dup first-char dot = over 0<> and dup {: dotted :} if 1 /string skip-digits then
  u over - {: length :}  parse-exponent  length dotted + 0> and {: exponent valid :}
  valid 0= if 0e false exit then
  text length whole digits[ significand>decimal exponent + decimal>float
  negative ?fnegate true ;

: all-blanks? ( c-addr u -- flag )
  bounds ?do i c@ bl <> if false unloop exit then loop true ;

external

: >float1 ( c-addr u dot -- flag ) ( F: -- r | )
  third third all-blanks? if drop 2drop 0e true exit then
  parse-float dup 0= if fdrop then ;

: >float ( c-addr u -- flag ) ( F: -- r | )  '.' >float1 ;

internal

: holds-char? ( c-addr u char -- flag )  over >r (find-byte) r> < ;

\ A float as the text interpreter reads it: in base ten, with an E or a point. The
\ caller has tried it as an integer first, so 1.5 is still a double.
: string>float ( c-addr u -- flag ) ( F: -- r | )
  {: text u :}
  text u 'e' holds-char?  text u 'E' holds-char? or  text u '.' holds-char? or
  base @ 10 = and if text u >float else false then ;

external

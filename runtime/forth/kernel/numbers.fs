\ Numbers as text.

: decimal ( -- ) 10 base ! ;
: hex ( -- ) 16 base ! ;

internal

: digit>char ( u -- char ) dup 9 u> 7 and + '0' + ;

\ Pictured output grows down from hold-end. <<# starts another picture below the current one.
1024 constant /hold
create hold-buffer /hold allot confined
hold-buffer /hold + constant hold-top
variable hold-next confined  hold-top hold-next !
variable hold-end confined   hold-top hold-end !

external

: <# ( -- ) hold-top dup hold-next ! hold-end ! ;
: #> ( xd -- c-addr u ) 2drop hold-next @ hold-end @ over - ;

: hold ( char -- )
  hold-next @ dup hold-buffer = if -17 throw then  1- dup hold-next ! c! ;

: holds ( c-addr u -- ) begin dup while 1- 2dup + c@ hold repeat 2drop ;
: sign ( n -- ) 0< if '-' hold then ;
: # ( ud1 -- ud2 ) base @ ud/mod rot digit>char hold ;
: #s ( ud -- 0 0 ) begin # 2dup d0= until ;

: <<# ( -- )
  hold-next @ cell - dup hold-buffer u< if -17 throw then
  hold-end @ over !  dup hold-next ! hold-end ! ;

: #>> ( -- )
  hold-end @ dup hold-top u>= if -17 throw then  dup cell+ hold-next !  @ hold-end ! ;

\ The words that print have a buffer of their own, so they leave a picture alone.

internal

\ Puts the digits of u just before end. Base ten has its own loop, since a constant divides faster.
: (u>text) {: u radix end -- addr :}
  radix 10 = if
    end begin 1-  u 10 (udiv) u over 10 * - swap to u  '0' + over c!  u 0= until exit
  then
  radix 2 u< if radix check-divisor -17 throw then
  end begin 1-  u 0 radix um/mod to u digit>char over c!  u 0= until ;

: type-right {: addr end negative? width -- :}
  negative? if addr 1- to addr  '-' addr c! then
  width end addr - - spaces  addr end over - type ;

: type-number {: u negative? width | text[ 72 ] -- :}
  u base @ text[ 72 + (u>text)  text[ 72 + negative? width type-right ; noinline

: type-double {: lo hi negative? width | text[ 136 ] -- :}
  base @ 1 = if -17 throw then
  text[ 136 + begin hi while
    1-  lo hi base @ ud/mod to hi to lo digit>char over c!
  repeat
  lo base @ rot (u>text)  text[ 136 + negative? width type-right ; noinline

external

: u.r ( u width -- ) false swap type-number ;
: .r ( n width -- ) >r dup abs swap 0< r> type-number ;
: ud.r ( ud width -- ) false swap type-double ;
: d.r ( d width -- ) >r tuck dabs rot 0< r> type-double ;
: u. ( u -- ) 0 u.r space ;
: . ( n -- ) 0 .r space ;
: ud. ( ud -- ) 0 ud.r space ;
: d. ( d -- ) 0 d.r space ;

internal

\ What is no digit gives a number above every base.
: char>digit ( char -- u )
  dup '0' - 10 u< if '0' - exit then
  32 or 'a' - dup 26 u< if 10 + else drop -1 then ;

external

: >number {: lo hi addr u -- lo2 hi2 addr2 u2 :}
  begin u while addr c@ char>digit dup base @ u< while
    hi base @ *  lo base @ um* d+ to hi to lo
    addr 1+ to addr  u 1- to u
  repeat drop then
  lo hi addr u ;

\ Numbers as text.

: decimal ( -- ) 10 base ! ;
: hex ( -- ) 16 base ! ;

internal

: digit>char ( u -- char ) dup 9 u> 7 and + '0' + ;

\ Pictured output grows down from hold-end. <<# starts another picture below the current one.
1024 constant /hold
create hold-buffer /hold allot
hold-buffer /hold + constant hold-top
variable hold-next  hold-top hold-next !
variable hold-end   hold-top hold-end !

external

: <# ( -- ) hold-top dup hold-next ! hold-end ! ;
: #> ( xd -- c-addr u ) 2drop hold-next @ hold-end @ over - ;

: hold ( char -- )
  hold-next @ dup hold-buffer = if -17 throw then  1- dup hold-next ! c! ;

: holds ( c-addr u -- ) begin dup while 1- 2dup + c@ hold repeat 2drop ;
: sign ( n -- ) 0< if '-' hold then ;

: <<# ( -- )
  hold-next @ cell - dup hold-buffer u< if -17 throw then
  hold-end @ over !  dup hold-next ! hold-end ! ;

: #>> ( -- )
  hold-end @ dup hold-top u>= if -17 throw then  dup cell+ hold-next !  @ hold-end ! ;

internal

\ Base ten has its own code, since a constant divides faster.
: decimal-digit ( u -- u' char ) dup 10 (udiv) tuck 10 * - '0' + ;
: any-digit ( ud radix -- ud' char ) ud/mod rot digit>char ; noinline

\ Puts the digits of u just before end.
: (u>text) {: u radix end -- addr :}
  radix 10 = if end begin 1-  u decimal-digit swap to u over c!  u 0= until exit then
  radix 2 u< if radix check-divisor -17 throw then
  end begin 1-  u 0 radix um/mod to u digit>char over c!  u 0= until ;

external

: # ( ud1 -- ud2 )
  dup 0= base @ 10 = and if drop decimal-digit hold 0 else base @ any-digit hold then ;

\ With room for a cell's digits in any base, none of them needs a check.
: #s ( ud -- 0 0 )
  begin dup 0<>  hold-next @ hold-buffer 64 + u< or  base @ 2 u< or while
    base @ any-digit hold  2dup d0= if exit then
  repeat
  drop base @ hold-next @ (u>text) hold-next !  0 0 ;

\ The words that print have a buffer of their own, so they leave a picture alone.
\ It holds a sign and a double in binary, and then the space that follows a number.

internal

create number-text 130 allot
number-text 129 + constant number-end

: cell>text ( u -- addr ) base @ number-end (u>text) ;

: double>text ( ud -- addr )
  base @ 1 = if -17 throw then
  number-end {: at :}
  begin dup while  at 1- to at  base @ any-digit at c!  repeat
  drop base @ at (u>text) ; noinline

: signed ( addr n -- addr' ) 0< if 1- '-' over c! then ;
: type-spaced ( addr -- ) bl number-end c!  number-end 1+ over - type ;
: type-right {: addr width -- :} number-end addr - {: u :}  width u - spaces  addr u type ;

external

: u. ( u -- ) cell>text type-spaced ; noinline
: . ( n -- ) dup abs cell>text swap signed type-spaced ; noinline
: ud. ( ud -- ) double>text type-spaced ;
: d. ( d -- ) tuck dabs double>text swap signed type-spaced ; noinline
: u.r ( u width -- ) swap cell>text swap type-right ; noinline
: .r ( n width -- ) swap dup abs cell>text swap signed swap type-right ; noinline
: ud.r ( ud width -- ) >r double>text r> type-right ; noinline
: d.r ( d width -- ) >r tuck dabs double>text swap signed r> type-right ; noinline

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

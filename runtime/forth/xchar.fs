\ The Extended-Character word set, for UTF-8. XKEY is with the other input words.

internal

: continuation? ( char -- flag ) $c0 and $80 = ;

\ A byte that cannot start a sequence counts as a character of its own.
: lead>size ( char -- u ) dup $c2 $f8 within if invert 56 lshift (clz) else drop 1 then ;

external

$fffd constant invalid-char

: xc-size {: xchar -- u :} 1 xchar $7f u> - xchar $7ff u> - xchar $ffff u> - ;
: x-size ( xc-addr u1 -- u2 ) if c@ lead>size else drop 0 then ;
: xchar+ ( xc-addr1 -- xc-addr2 ) dup c@ lead>size + ;
: xchar- ( xc-addr1 -- xc-addr2 ) 4 0 do 1- dup c@ continuation? 0= if leave then loop ;

: xc@+ {: addr -- xc-addr2 xchar :}
  addr c@ $80 < if addr count exit then
  addr c@ lead>size {: size :}
  size 1 = -77 and throw
  addr size +  addr c@ $7f size rshift and
  size 1 do
    addr i + c@  dup continuation? 0= -77 and throw  $3f and swap 6 lshift or
  loop ;

: xc@+? {: addr u -- xc-addr2 u2 xchar :}
  u 0= if addr 0 invalid-char exit then
  addr c@ lead>size u u> if addr u + 0 invalid-char exit then
  addr ['] xc@+ catch if drop addr 1+ invalid-char then  >r dup addr - u swap - r> ;

: xc@ ( xc-addr -- xchar ) xc@+ nip ;

: xc!+ {: xchar addr -- xc-addr2 :}
  xchar xc-size {: size :}
  size 1 = if xchar addr c! addr 1+ exit then
  xchar size 1 do dup $3f and $80 or addr size + i - c!  6 rshift loop
  $ff00 size rshift or addr c!  addr size + ;

: xc!+? {: xchar addr u -- xc-addr2 u2 flag :}
  xchar xc-size u u> if addr u false else xchar addr xc!+ u xchar xc-size - true then ;

: xc, ( xchar -- ) here over xc-size allot xc!+ drop ;
: xemit {: xchar | w^ bytes -- :} bytes xchar bytes xc!+ over - type ;
: xhold {: xchar | w^ bytes -- :} bytes xchar bytes xc!+ over - holds ;
: +x/string ( xc-addr1 u1 -- xc-addr2 u2 ) 2dup x-size safe/string ;
: x\string- {: addr u -- xc-addr u2 :} addr  u if addr u + xchar- addr max addr - else 0 then ;

: -trailing-garbage {: addr u -- xc-addr u2 :}
  addr u x\string- {: start kept :}
  u 0= if addr 0 exit then
  addr kept + c@ {: lead :}
  lead $80 < lead lead>size 1 > or  lead lead>size kept + {: valid? whole :}
  addr  valid? whole u <= and if whole else kept then ;

internal

: in-range? ( xchar first last -- flag ) 1+ within ;

\ Combining marks, joiners and variation selectors.
: zero-width? {: x -- flag :}
  x $300 $36f in-range?       x $483 $489 in-range? or    x $591 $5bd in-range? or
  x $610 $61a in-range? or    x $64b $65f in-range? or    x $1160 $11ff in-range? or
  x $1ab0 $1aff in-range? or  x $1dc0 $1dff in-range? or  x $200b $200f in-range? or
  x $202a $202e in-range? or  x $2060 $2064 in-range? or  x $20d0 $20ff in-range? or
  x $3099 $309a in-range? or  x $fe00 $fe0f in-range? or  x $fe20 $fe2f in-range? or
  x $feff = or                x $e0100 $e01ef in-range? or ;

\ The East Asian wide and full-width blocks, and emoji.
: double-width? {: x -- flag :}
  x $1100 $115f in-range?       x $2e80 $303e in-range? or    x $3041 $4dbf in-range? or
  x $4e00 $a4cf in-range? or    x $ac00 $d7a3 in-range? or    x $f900 $faff in-range? or
  x $fe30 $fe6f in-range? or    x $ff01 $ff60 in-range? or    x $ffe0 $ffe6 in-range? or
  x $1f300 $1f64f in-range? or  x $1f680 $1f6ff in-range? or  x $1f900 $1faff in-range? or
  x $20000 $3fffd in-range? or ;

external

: xc-width {: xchar -- n :}
  xchar $300 u< if 1 exit then
  xchar zero-width? if 0 else 1 xchar double-width? - then ;

: x-width ( xc-addr u -- n )
  over + {: end :}
  0 swap begin dup end u< while xc@+ xc-width under+ repeat drop ;

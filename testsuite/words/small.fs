\ Gforth's one-line words on stacks, numbers, memory and data space.

create buf 32 allot

T{ #eof #bell #bs #tab #lf #ff #cr #esc #del nil -> 4 7 8 9 10 12 13 27 127 0 }T
T{ 1 2 3 4 2nip  1 2 3 4 2tuck -> 3 4  3 4 1 2 3 4 }T
T{ 1 2 1e clearstacks noop -> }T
T{ 0 0<= 1 0<=  1 -1 u<= -1 1 u>= -1 1 u>  1 -1 umin 1 -1 umax -> true false  true true true  1 -1 }T
T{ 1 1 u= 1 1 u<> 1. 1. du= 1. 2. du<> -> true false true true }T
T{ -7 2 /s -7 2 mods -7 2 /f -7 2 modf -1 10 umod -> -3 -1 -4 1 5 }T
T{ -7 1 2 */s -7 1 2 */f  -1 2 4 u*/  -1 2 4 u*/mod drop -> -3 -4  -1 1 rshift  2 }T
T{ 7. 2 ud/mod  5. true ?dnegate 5. false ?dnegate  -8 1 arshift -> 1 3.  -5. 5.  -4 }T

T{ /w /l /x  $ff c>s $ffff w>s $ffffffff l>s -1 x>s -> 2 4 8  -1 -1 -1 -1 }T
T{ -1 wle -1 lle -1 xle -> $ffff $ffffffff -1 }T
T{ $0807060504030201 buf x!  buf x@ buf l@ buf w@ buf c@+ -> $0807060504030201 $04030201 $0201 buf 1+ 1 }T
T{ 9 char- 16 cell- -16 cell/ 0 3 th -> 8 8 -2 24 }T
T{ buf off  6 buf cset 2 buf creset 5 buf ctoggle buf @ -> 1 }T
T{ s" ab" buf place s" cd" buf +place buf count s" abcd" str= -> true }T

: taken ( i*x xt -- u ) align here >r execute here r> - ;
T{ 1 ' w, taken 1 ' l, taken 1 ' x, taken 1 ' a, taken -> 2 4 8 8 }T
T{ s" abc" ' mem, taken  s" abc" ' longstring, taken -> 3 16 }T
T{ s" abc" save-mem-dict s" abc" str= -> true }T
: padding ( xt -- u ) align 1 allot here >r execute here r> - ;
T{ ' walign padding ' lalign padding ' xalign padding ' cfalign padding ' maxalign padding -> 1 3 7 7 7 }T
T{ 1 xaligned 1 cfaligned 1 maxaligned 1 4 naligned 5 4 nalign -> 8 8 8 4 8 }T
T{ 1 allot 32 *align here 31 and  1 allot 16 0 %align here 15 and -> 0 0 }T
T{ unused 8 allot unused -  dp @ -> 8 here }T

user u1  auser u2  avariable u3  4 aconstant u4  5 avalue u5  uvalue u6  udefer u7
T{ 1 u1 ! 2 u2 ! 3 u3 ! 6 to u6 ' 1+ is u7  u1 @ u2 @ u3 @ u4 u5 u6 6 u7 -> 1 2 3 4 5 6 7 }T
addressable: 8 value u8
T{ addr u8 @ -> 8 }T

: printed ( i*x xt c-addr u -- flag ) 2>r $tmp 2r> str= ;
T{ newline s\" \n" str=  ' bell s\" \a" printed  2 ' backspaces s\" \b\b" printed -> true true true }T
T{ s\" a\tb" ' typewhite s\"  \t " printed  $20ac ' xemit s" €" printed -> true true }T
T{ 255 ' h. s" $FF " printed  255 4 ' dec.r s"  255" printed  255 ' . 16 ' base-execute s" FF " printed -> true true true }T
T{ -10 ' .error-string s" Division by zero" printed  7 ' .error-string s" error 7" printed -> true true }T
T{ 1 ' . >string-execute s" 1 " str= -> true }T
T{ -3 ' fast-throw catch-nobt nip nothrow -> -3 }T

\ Gforth's small words, $-strings, TRY and the tools that print.

: printed ( i*x xt c-addr u -- flag ) 2>r $tmp 2r> str= ;
create buf 16 allot

T{ -5 sgn 0 sgn 7 sgn -> -1 0 1 }T
T{ 1 2 3 4 fourth -> 1 2 3 4 1 }T
T{ 1 2 true select  1 2 false select  $ff00 $00ff $0ff0 mux -> 1 2 $0f0f }T
T{ -1 10 u/mod  -7 2 /mods  -7 2 /modf -> 5 1844674407370955161  -1 -3  1 -4 }T
T{ 1 0 ' u/ catch nip nip -> -10 }T
T{ 0 log2 1 log2 255 log2  8 ctz 0 ctz -> -1 0 7  3 64 }T
T{ 0 pow2? 8 pow2? 9 pow2?  1 >pow2 8 >pow2 9 >pow2 -> false true false  1 8 16 }T
T{ 3 63 rol  5 0 rol  1 1 ror 0<  $80000001 1 lrol  3 1 lror -> $8000000000000001 5 true 3 $80000001 }T
T{ -2 buf w! buf sw@ buf uw@  -3 buf l! buf sl@ buf ul@ -> -2 $fffe -3 $fffffffd }T
T{ $1234 wbe $12345678 lbe $0102030405060708 xbe -> $3412 $78563412 $0807060504030201 }T
T{ 5 buf ! 6 buf !@ 2 buf +!@ buf @ -> 5 6 8 }T
T{ here s" abc" string, count s" abc" str= align -> true }T
T{ here ," de" count s" de" str= -> true }T

T{ '7' digit?  'a' digit?  ':' digit?  hex 'a' digit? decimal -> 7 true false false 10 true }T
T{ s" 123" s>number?  s" -12" s>number?  s" $-ff" s>number? -> 123. true -12. true -255. true }T
T{ s" 1x" s>number? nip nip  s" " s>number? nip nip  s" -1" s>unumber? nip nip -> false false false }T
T{ s" 12x" s>number?  s" 'a'" s>number?  s" 0x1f" s>number?  s" ." s>number? -> 12. false 97. true 31. true 0. false }T
T{ s" 0x.5" s>number?  s" -0X." s>number?  s" $.5" s>number? -> 0. false 0. false 0. false }T
T{ s" 1.25" s>number? dpl @  s" 7" s>number? dpl @ -> 125. true 2  7. true -1 }T
T{ s" x" snumber?  s" 5" snumber?  s" 5.0" snumber? -> 0  5 -1  50. 2 }T
T{ s" -42" buf place  buf number  buf number? -> -42. -42 -1 }T
T{ s" z" buf place  buf number?  buf ' number catch nip -> buf 0 -2 }T

T{ -7 1 2 */mods  -7 1 2 */modf  -7. 2 du/mod -> -1 -3  1 -4  -4 1 }T
T{ $8001 1 wrol  1 1 wror  1 0 64 drol  1 0 1 dror  5 6 0 drol -> 3 $8000  0 1  0 1 63 lshift  5 6 }T
T{ 5 waligned 5 laligned 17 16 *aligned -> 6 8 32 }T
T{ here s" abc" s, here swap - -> 8 }T
T{ ctrl a -> 1 }T
: second-return ( -- x ) 1 >r 2 >r r'@ 2rdrop ;
T{ second-return -> 1 }T
T{ s" /a" absolute-file? s" a/b" absolute-file? -> true false }T
T{ 2 strerror s" No such file or directory" str= -> true }T

: unless-zero ( n -- n|1 ) dup ?exit 1+ ;
T{ 0 unless-zero 5 unless-zero -> 1 5 }T
defer hook  :noname 1 ; is hook  :noname defers hook 2 ; is hook
T{ hook -> 1 2 }T
: tabbed ( -- ) .\" a\tb" ;
T{ ' tabbed s\" a\tb" printed -> true }T
T{ [ifdef] tabbed 1 [else] 2 [endif] [ifundef] tabbed 3 [endif] -> 1 }T

$variable text
: text= ( c-addr u -- flag ) text $@ str= ;
T{ text $@ -> 0 0 }T
T{ s" world" text $!  s" hello " text 0 $ins  '!' text c$+!  s" hello world!" text= -> true }T
T{ text 5 6 $del  s" hello!" text=  text 4 99 $del  s" hell" text= -> true true }T
T{ text $@ 1 /string text $!  s" ell" text= -> true }T
: doubled ( -- ) 10 0 do text $@ text $+! loop ;
T{ doubled text $@len  text $@ s" ellell" string-suffix? -> 3072 true }T
T{ s" ab" text $!  s" z" text 3 $over  s" ab z" text= -> true }T
T{ s" a,bc,,d" text $!  text ',' ' nip $iter -> 1 2 0 1 }T
T{ text $free text @ -> 0 }T

T{ text $init text $@len  3 text $!len 2 text $+!len text $@ drop -  text $@len text $off -> 0 3 5 }T
T{ s" a" text $!  7 ' . text $exec  text ' $. $tmp s" a7 " str= -> true }T

$[]variable array
T{ s" one" array $+[]!  s" three" 2 array $[]!  s" !" 0 array $[]+!  array $[]# -> 3 }T
T{ array ' nip $[]map  9 array $[]@  array $[]# -> 4 0 5 0 0 3 }T
T{ array ' $[]. $tmp s\" one!\n\nthree\n" str= -> true }T
T{ array $[]free array $[]# -> 0 }T

10 stack: pile
T{ 1 pile >stack 2 pile >stack 0 pile >back pile get-stack -> 0 1 2 3 }T
T{ pile stack> pile back> pile stack# -> 2 0 1 }T
T{ 7 8 2 pile set-stack pile stack> pile stack> -> 8 7 }T

: guarded ( n -- n|code ) try dup throw 1+ iferror nip 100 + then endtry ;
T{ 0 guarded 5 guarded -> 1 105 }T
: in-hex {: xt -- :} base @ {: old :} xt try hex execute 0 restore old base ! endtry throw ;
T{ :noname base @ ; in-hex base @ -> 16 10 }T
T{ :noname 3 throw ; ' in-hex catch nip base @ -> 3 10 }T
: rescued ( n -- n ) try throw 0 endtry-iferror nip then ;
T{ 0 rescued 4 rescued -> 0 4 }T

: checked ( n -- ) assert( dup 0> ) assert3( never compiled ) drop ;
0 assert-level !  : leveled ( -- ) assert0( true ) assert1( false ) assert2( false ) ;  1 assert-level !
T{ leveled -> }T
: failing ( -- code ) -1 ['] checked catch nip ;
T{ 1 checked  ' failing $tmp s" : failed assertion" string-suffix? -> -2 true }T

T{ 255 ' hex. s" $FF " printed -> true }T
T{ hex ff ' dec. $tmp decimal s" 255 " str= -> true }T
T{ 42 buf ! buf ' ? s" 42 " printed -> true }T
: dumped ( -- c-addr u ) s\" Forth\n" ['] dump $tmp ':' scan ;
T{ dumped s\" : 46 6F 72 74  68 0A       -                           Forth.\n" str= -> true }T

: stacked ( -- u ) sp@ sp0 @ swap - cell / ;
T{ #7 #8 stacked -> #7 #8 #2 }T
: floats-stacked ( -- u ) fp0 @ fp@ - float / ;
T{ #7 s>f floats-stacked fdrop -> #1 }T

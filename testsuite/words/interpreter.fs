\ What the compiler has made, as the run-time interpreter finds it.

3 value v  1 2 2value w  1.5e fvalue r  7 constant seven  defer hook
: field: ( n "name" -- ) create , does> @ + ;  8 field: >second
: ?return ( flag -- ) if rdrop then ;
: save ( x -- ) r> swap >r >r ;
: twice, ( xt -- ) dup compile, compile, ;
: try-text ( c-addr u -- n ) ['] evaluate catch dup if nip nip then ;
wordlist constant list  get-current list set-current : hidden 1 ; set-current
forward later  : early later 1+ ;
marker built  : doomed ;

argc @ [if] create anything [then]  \ from here on the source is interpreted when the program runs

T{ built [defined] doomed [defined] built [defined] early -> false false true }T
T{ 4 to v  1 +to v  v  5 6 to w  1. +to w  w  2e to r  1e +to r  r -> 5 6 6 3e }T
T{ : a 9 to v  v seven 1 >second ; a -> 9 7 9 }T
T{ ' 1+ is hook  : b hook action-of hook ; 1 b -> 2 ' 1+ }T
T{ 16 field: >third  1 >third -> 17 }T
T{ : c [ ' 2* twice, ] ; 3 c -> 12 }T
T{ : later 41 ; early later -> 42 41 }T
T{ s" HIDDEN" list search-wordlist drop execute -> 1 }T
T{ : d dup 0< ?return 1+ ;  -1 d 1 d -> -1 2 }T
T{ : e {: x :} 1 x ?return 2 ;  true e false e -> 1 1 2 }T
T{ : f 7 save r> ; f -> 7 }T

\ Threaded code keeps return addresses on the return stack.
T{ : bail rdrop ;  : g 1 bail 2 ;  : h g 3 ; h -> 1 3 }T
T{ : bail-too {: x :} x rdrop ;  : g {: y :} y bail-too 2 ;  : h {: z :} 1 g z ; 3 h -> 1 3 }T
T{ : g 1 ['] bail execute 2 ; g -> 1 }T
T{ : co 2r> swap 2>r ;  : g 1 co 3 ;  : h g 2 ; h -> 1 2 3 }T
T{ : g 1 2 3 3 n>r 0 nr> ; g -> 0 1 2 3 3 }T
T{ : g 2 0 do 12 11 do 21 20 do i j k i' loop loop loop ; g -> 20 11 0 21 20 11 1 21 }T
T{ : h {: n :} do i n +loop ;  0 4 -2 h  4 0 2 h -> 4 2 0 0 2 }T
T{ 1 >r 2 r> -> 2 1 }T

\ Instructions are not fused across a label.
T{ : g if 1 else 2 then + ;  10 true g  10 false g -> 11 12 }T
T{ : g if 0= else 0< then if 1 else 2 then ;  0 true g  0 false g -> 1 2 }T
T{ : g $7fffffffffffffff + $80000000000000 -$80000000000000 ; 0 g -> -1 1 rshift 1 55 lshift dup negate }T

\ Definitions inside definitions
T{ : g 1 [: 2 [: 3 ;] execute ;] execute [ :noname 4 ; ] literal execute ; g -> 1 2 3 4 }T
T{ [: 5 ;] execute -> 5 }T
T{ : g recursive dup if 1- g 2 + then ; 3 g -> 6 }T
T{ : g create , does> @ does> @ 1+ ;  1 g h  h h -> 1 2 }T
T{ create g 5 , does> @ 1+ ; g -> 6 }T
T{ : g {: n f: x :} ]] n + 1. x 2e "a" nip [[ ;  : h [ 2 3e g ] ; 1 h -> 3 1. 1 3e 2e }T
T{ s" g" nextname : 8 ;  noname : 9 ; latestxt execute g -> 9 8 }T
T{ synonym plus +  synonym say s"  : g plus say ab" nip ; 1 2 g -> 3 2 }T

\ Literals
T{ $-10 -$10 #10 &10 %10 0x10 'a' 'a 'é' -> -16 -16 10 10 2 16 97 97 233 }T
T{ 1.25 dpl @ -1. -> 125. 2 -1 -1 }T
T{ 1e 1.5E+1 .5 -2e-1 -> 1e 15e 0.5e -0.2e }T
T{ "a b\x41\101\u00e9\m" s\" a bAAé\r\n" compare -> 0 }T
T{ `dup  11 ->v v -> ' dup 11 }T

\ Errors can be caught, and a definition that one cuts short is dropped.
T{ s" nothing" try-text  s" 1e+x" try-text -> -13 -13 }T
T{ s" : broken if nothing" try-text  state @ [defined] broken -> -13 0 false }T
T{ s" : g then ;" try-text  s" : g if ;" try-text  s" : g begin then ;" try-text -> -22 -22 -22 }T
T{ s" : g leave ;" try-text  s" : g [: ;" try-text  s" : g {: a" try-text -> -22 -22 -22 }T
T{ s" if" try-text  s" :" try-text  s" 1 to seven" try-text  s" 1 to dup" try-text -> -14 -16 -32 -32 }T
T{ s" : g {: w^ a :} 1 to a ;" try-text  s" : g {: a :} [ a ] ;" try-text -> -32 -14 }T
T{ s" : g ; ' dup set-does>" try-text  s" forget dup" try-text  s" code g" try-text -> -31 -15 -21 }T
T{ s" drop" try-text  s" fdrop" try-text  s" 0 @" try-text  s" 1 0 /" try-text -> -4 -45 -9 -10 }T
T{ s" : g recurse ; g" try-text  s" include nowhere.fs" try-text -> -5 -514 }T

\ Word lists as hash tables
table constant exact  wordlist constant many
: enter ( c-addr u wid -- ) get-current >r set-current nextname create r> set-current ;
: key# ( n -- c-addr u ) 0 <# #s #> ;
: fill-many 5000 0 do i key# many enter i , loop ;
: sum-many 0 6000 0 do i key# many search-wordlist if execute @ + then loop ;
: count-many 0 [: drop 1+ true ;] many traverse-wordlist ;
T{ marker empty  fill-many sum-many count-many -> 12497500 5000 }T
T{ empty sum-many count-many -> 0 0 }T
T{ s" pad set-current create g" try-text  forth-wordlist set-current -> -24 }T
T{ s" Key" exact enter  s" key" exact find-name-in  s" Key" exact find-name-in latest = -> 0 true }T

\ Short words are copied into their callers, unless they jump or use the return stack or a frame.
T{ : zero 0 ;  : plus + ;  : g 1 zero plus 2 plus v plus ; g -> 14 }T
T{ : under >r 1+ r> ;  : peek r> r@ swap >r ;  : g 1 2 under 9 >r peek rdrop ; g -> 2 2 9 }T
T{ : g {: a :} 3 0 do a i + a * 6 < if i then  a i cells v + = if 9 then loop ; 2 g -> 0 }T

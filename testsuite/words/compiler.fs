\ The kernel's compiling, defining and parsing words.

\ Control structures
: down-by ( limit start u -- i*x ) {: step :} -do i step -loop ;
T{ 0 9 3 down-by -> 9 6 3 }T  T{ 0 10 3 down-by -> 10 7 4 1 }T  T{ 5 5 1 down-by -> }T
: counted-down ( -- i*x ) 3 for i next ;  T{ counted-down -> 3 2 1 0 }T
: signed +do i loop ;  T{ 1 -1 signed -> -1 0 }T  T{ -1 1 signed -> }T
: unsigned ( limit start -- start | ) u+do i leave loop ;  T{ 1 -1 unsigned -> }T  T{ -1 1 unsigned -> 1 }T
: nested 2 0 do 2 0 do 1 0 do k j i' loop loop loop ;  T{ nested -> 0 0 1 0 1 1 1 0 1 1 1 1 }T
: gcd case 2dup > ?of tuck - contof 2dup < ?of over - contof endcase ;  T{ 12 18 gcd -> 6 }T
: halve case dup 1 and ?of endof 2/ next-case ;  T{ 40 halve -> 5 }T
: enter-in-the-middle ahead begin 1+ [ 1 cs-roll ] then dup 3 > until ;  T{ 0 enter-in-the-middle 9 enter-in-the-middle -> 4 9 }T
: there-and-back n>r -1 nr> ;  T{ 1 2 3 3 there-and-back -> -1 1 2 3 3 }T
: count-down recursive dup if dup 1- count-down then ;  T{ 2 count-down -> 2 1 0 }T
forward odd?  : even? dup if 1- odd? else 0= then ;  : odd? dup if 1- even? then ;
T{ 10 even? 7 even? -> true false }T
: by-token ( -- i*x ) 2 0 do ['] i execute loop  5 ['] >r execute r> ;  T{ by-token -> 0 1 5 }T

\ Postponing
: square, ]] dup * 1 + 2e f>s + [[ ; immediate  : squared square, ;  T{ 3 squared -> 12 }T
: add, {: n :} ]] n + [[ ;  : add5 [ 5 add, ] ;  T{ 1 add5 -> 6 }T
: early [ 6 7 * ]l ;  T{ early -> 42 }T
: text, postpone s" ; immediate  : text text, abc" ;  T{ text s" abc" compare -> 0 }T
T{ [: 1+ ;] 4 swap execute -> 5 }T

\ Defining
1. 2value pair  1e fvalue real  3 value single
T{ 2. +to pair  pair -> 3. }T  T{ 2e +to real  real f>s -> 3 }T  T{ 4 ->single  addr single @ -> 4 }T
T{ 7 ' single >body !  single -> 7 }T
create late 5 , does> @ 1+ ;  T{ late -> 6 }T
: indirect constant does> @ negate ;  3 indirect minus-three  T{ minus-three -> -3 }T
' + alias plus  synonym when if  : signum dup when 0< 1 or then ;  T{ 1 2 plus -9 signum -> 3 -1 }T
:noname 1 ; :noname 2 postpone literal ; interpret/compile: mode  : compiled-mode mode ;
T{ mode compiled-mode -> 1 2 }T
s" spelled" nextname 8 constant  T{ spelled latest name>string nip -> 8 7 }T
noname create 9 ,  T{ latestxt execute @ -> 9 }T
defer unset  T{ ' unset catch 0<> -> true }T
T{ here marker undo 100 allot : gone ; undo  here = [defined] gone -> true false }T

\ Word lists
table constant exact  get-current exact set-current : Mixed 1 ; set-current
T{ s" Mixed" exact search-wordlist nip  s" mixed" exact search-wordlist -> -1 0 }T
wordlist constant three  get-current three set-current : a ; : b ; : c ; set-current
: tally drop 1+ true ;  T{ 0 ' tally three traverse-wordlist -> 3 }T

\ Numbers and strings in the source
T{ 'a 'é' char é &10 -#10 0x10 -0x10 -> 97 233 233 10 -10 16 -16 }T
T{ 1.25 dpl @ -> 125. 2 }T  T{ 1.5e1 f>s 1e+2 f>s -.5e1 f>s -> 15 100 -5 }T
T{ "a\tb c" s\" a\tb c" compare -> 0 }T  T{ `dup -> ' dup }T
T{ s" one two" ' parse-name execute-parsing s" one" compare -> 0 }T
T{ 0 [if] 1 [if] 2 [else] 3 [then] [else] 4 [then] -> 4 }T

\ Division of doubles
T{ -1 -2 -1 um/mod -> -2 -1 }T  T{ 0 1 3 um/mod -> 1 $5555555555555555 }T
T{ 0 1 1 ' um/mod catch nip nip nip -> -11 }T  T{ 1 0 0 ' um/mod catch nip nip nip -> -10 }T
T{ 1 -1 3 fm/mod -> 0 -$5555555555555555 }T  T{ 0 -1 3 fm/mod -> 2 -$5555555555555556 }T
T{ 0 -1 3 sm/rem -> -1 -$5555555555555555 }T

\ Pictures nest, and printing leaves them alone
: inner <<# 45. #s #> s" 45" compare #>> ;
T{ <<# 12. #s inner -rot '-' hold #> s" -12" compare #>> -> 0 0 }T

\ A program's own {: on (LOCAL), which replaces the built-in one
: name= ( c-addr1 u1 c-addr2 u2 -- c-addr1 u1 flag ) 2over compare 0= ;
: skip-outs ( -- ) begin parse-name s" :}" compare 0= until ;
: send-names ( value? -- )
  >r parse-name
  s" :}" name= if 2drop rdrop exit then
  s" --" name= if 2drop rdrop skip-outs exit then
  s" |" name= if 2drop rdrop true recurse exit then
  r@ if -1 postpone literal then  r> recurse (local) ;
: {: false send-names 0 0 (local) ; immediate
: own-notation {: a b | c -- d e :} c  a b - to c  c ;  T{ 7 2 own-notation -> -1 5 }T

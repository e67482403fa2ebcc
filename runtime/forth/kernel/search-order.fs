\ The Search-Order word set, and markers. (ORDER) holds the number of word lists
\ in the search order and then their identifiers, the one searched first last.

internal

32 constant max-order
: order-size ( -- n ) (order) @ ;
: order-item ( n -- addr ) cells (order) + ;

\ The second cell of a word list's record holds the name of its vocabulary, as a token does.
: wordlist>name ( wid -- addr ) cell+ ;

external

: wordlist ( -- wid ) false (wordlist) ;
: table ( -- wid ) true (wordlist) ;
: get-current ( -- wid ) current @ ;
: set-current ( wid -- ) current ! ;
: context ( -- addr ) order-size dup 0= -50 and throw order-item ;
: definitions ( -- ) context @ set-current ;

: get-order ( -- widn ... wid1 n ) order-size 0 ?do i 1+ order-item @ loop order-size ;

: set-order ( widn ... wid1 n -- )
  dup -1 = if drop (root-wordlist) dup 2 then
  dup max-order u> -49 and throw
  dup (order) !  begin dup while tuck order-item ! 1- repeat drop ;

: >order ( wid -- ) order-size max-order = -49 and throw  1 (order) +!  context ! ;
: previous ( -- ) context drop  -1 (order) +! ;
: also ( -- ) context @ >order ;
: only ( -- ) -1 set-order ;
: seal ( -- ) context @ 1 set-order ;

internal

: name-vocabulary ( wid "name" -- ) create dup ,  latest dup if token>name @ then swap wordlist>name !  does> @ context ! ;
: .wordlist ( wid -- ) wordlist>name @ ?dup if dup cell - @ type space else ." ??? " then ;

external

: vocabulary ( "name" -- ) wordlist name-vocabulary ;
forth-wordlist name-vocabulary Forth
(root-wordlist) name-vocabulary Root

: order ( -- ) get-order 0 ?do .wordlist loop  4 spaces get-current .wordlist ;

\ A marker's body holds its name, HERE and its limit, the current word list and the search order.
: marker ( "name" -- )
  dp 2@ create latest , 2, get-current ,
  (order) here order-size 1+ cells dup allot move
does> {: body :}
  body @ (forget)  body cell+ 2@ dp 2!  body 3 cells + @ set-current
  body 4 cells + (order) over @ 1+ cells move ;

: forget ( "name" -- ) parse-found-name (forget) ;

\ Gforth's words for looking at the dictionary.

: name>int ( nt -- xt ) name>interpret ;
: name>comp ( nt -- x xt ) name>compile ;
: name>link ( nt1 -- nt2|0 ) (older) ;
: xt>name ( xt -- nt|0 ) >name ;
: >head ( xt -- nt|0 ) >name ;
: look ( xt -- nt flag ) >name dup 0<> ;
: compile-only? ( nt -- flag ) token>flags @ compile-only-flag and 0<> ;
: sfind ( c-addr u -- 0 | xt 1 | xt -1 ) find-name dup if name>found then ;
: lastxt ( -- xt ) latestxt ;
: cs-wordlist ( -- wid ) table ;
: cs-vocabulary ( "name" -- ) table name-vocabulary ;
: .voc ( wid -- ) .wordlist ;

: in-wordlist ( i*x wid "defining-word" -- j*x )
  get-current {: old :} set-current  ' catch  old set-current  throw ;

: in ( i*x "vocabulary" "defining-word" -- j*x ) ' >body @ in-wordlist ;

internal

: body-owner {: body wid -- xt|0 :}
  wid (newest) begin dup while dup name>interpret >body body = if name>interpret exit then (older) repeat ;

external

\ A body does not lead back to its word, so that is looked for in the search order.
: body> {: body -- xt :}
  body get-current body-owner
  order-size 0 ?do dup 0= if drop body order-size i - order-item @ body-owner then loop
  dup 0= -31 and throw ;

\ The answers of ENVIRONMENT? become words when their word list is first asked for.

internal

variable answers

: look-up-answer ( c-addr u -- false | i*x true ) answers @ search-wordlist dup if drop execute true then ;

: define-answers {: addr u definer -- :}
  addr u begin dup while bl $split 2swap 2dup nextname environment? drop definer execute repeat 2drop ;

external

: environment-wordlist ( -- wid )
  answers @ 0= if
    get-current  wordlist dup answers ! set-current
    s" MAX-N MAX-U MAX-CHAR ADDRESS-UNIT-BITS /COUNTED-STRING /HOLD /PAD FLOORED STACK-CELLS" ['] constant define-answers
    s" MAX-D MAX-UD GFORTH OS-CLASS" ['] 2constant define-answers
    set-current  ['] look-up-answer own-answers !
  then answers @ ;

: environment ( -- ) environment-wordlist context ! ;

\ Older programs read these out of Gforth's own structures. Here they get copies,
\ so a store to one changes nothing.

internal

variable copy-of-latest

\ Each copy of a word list is the newest of its name tokens, the word list and a link.
variable list-copies

: list-copy {: wid -- addr :}
  list-copies @ begin dup while dup cell+ @ wid = if exit then 2 th@ repeat drop
  3 cells allocate throw {: copy :}
  0 copy !  wid copy cell+ !  list-copies @ copy 2 th!  copy list-copies !  copy ;

\ The copy of a token starts with the link to the next older one, and remembers its original.
: token-copy {: nt -- nt2 :} nt 8 cells save-mem drop  nt over token>link ! ;

external

: last ( -- a-addr ) latest copy-of-latest !  copy-of-latest ;

\ Only the names that are new since the last call are copied.
: wordlist-id {: wid -- a-addr :}
  wid list-copy dup @ {: head known :}
  head wid (newest) begin dup while
    known if dup known token>link @ = if drop known swap ! head exit then then
    dup token-copy rot over swap !  swap (older)
  repeat swap ! head ;

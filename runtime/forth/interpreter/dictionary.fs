\ The dictionary.
\
\ It is a log of entries, oldest first, with one hash table for all word lists.
\ Defining a word only adds to the log, and searching brings the rest up to date.
\ So a program that never searches does not carry the names that the build knew.

internal

\ The compiler sets these: a name token and a word list for each of its names,
\ how many there are, how many of them are the library's, and the newest definitions.
variable (built-names)
variable (#built)
variable (#library)
variable (#names)
variable (latest)
variable (latestnt)

\ While start-up code that is to go on uses the interpreter (assumptions.fs), these have the number of that use,
\ and how many names there were before it.
variable use#
variable names-before

variable (upset)       \ something is not as the rest of the source was compiled for
variable (tokens-out)  \ the program has been given a token, which compiled code may come to execute

\ The compiler's table of assumptions, by key. Each is the key, and the first and last use that it bears on, in 32 bits each.
2variable (assumed)

: assumed? {: key -- flag :}
  (assumed) 2@ begin dup while
    2dup 2/ 2* cells + {: middle :}
    middle @ key = if 2drop  use# @ middle cell+ l@ middle 12 + l@ 1+ within exit then
    middle @ key u< if nip 1- 2/ middle 2 cells + swap else 2/ then
  repeat nip ;

: built? ( nt -- flag ) store-area area>base @ - /area u>= store-area area>base @ 0= or ;
: upset-by ( nt -- ) built? if (upset) on then ;

\ By the token of a constant or a value, the program could change a body that the build has read.
: let-out ( xt|0 -- xt|0 )
  dup if
    (tokens-out) on
    dup name>interpret token>action @  dup ['] @ = over ['] 2@ = or swap ['] f@ = or if dup name>interpret upset-by then
  then ;

0
field: entry>token
field: entry>list
field: entry>hash
field: entry>here  \ before it was defined; 0 if the compiler defined it
field: entry>next  \ in its bucket, which has the newest first
constant /entry

create entry-area /area-record allot
create bucket-area /area-record allot
variable #indexed
variable #buckets

: nth-entry ( n -- entry ) /entry * entry-area area-base + ;

4 cells constant /wordlist
: case-sensitive? ( wid -- flag ) @ ;
: wordlist>newest ( wid -- addr ) 2 cells + ;

\ The last cell holds the complement of the record's address, which tells a word list from other memory.
: wordlist>seal ( wid -- addr ) 3 cells + ;
: check-wordlist ( wid -- wid ) dup wordlist>seal @ invert over <> if s" this is not a word list" -24 fail then ;

:runtime (wordlist) ( case-sensitive? -- wid ) /wordlist store-area claim tuck !  dup invert over wordlist>seal ! ;

: set-entry {: nt wid n -- :} n nth-entry  nt over entry>token !  wid swap entry>list ! ;

variable here-before  \ the newest definition

: reveal-in ( nt wid -- )
  (#names) @ /area /entry / = -8 and throw  check-wordlist (#names) @ set-entry
  here-before @ (#names) @ nth-entry entry>here !  1 (#names) +! ;

\ The hash table

\ It is the same in either case of letters.
: hash-name ( c-addr u -- x ) 0 -rot bounds ?do i c@ 32 or + $9e3779b97f4a7c15 * loop ;

: bucket ( hash wid -- addr )
  + $9e3779b97f4a7c15 * 32 rshift  #buckets @ * 32 rshift  cells bucket-area area>base @ + ;

: entry-bucket ( entry -- addr ) dup entry>hash @ swap entry>list @ bucket ;
: hash-in {: entry -- :} entry entry-bucket  dup @ entry entry>next !  entry swap ! ;

: grow-buckets ( -- )
  (#names) @ 2* #buckets !  bucket-area area-base #buckets @ cells erase
  #indexed @ 0 ?do i nth-entry hash-in loop ;

: index-entry {: entry -- :}
  entry entry>token @  entry entry>list @ wordlist>newest {: nt newest :}
  newest @ nt token>link !  nt newest !
  nt name>string hash-name entry entry>hash !  entry hash-in ;

: log-built-names ( -- ) (#built) @ 0 ?do (built-names) @ i 2* cells + 2@ i set-entry loop ;

: index-new-names ( -- )
  #indexed @ 0= if log-built-names then
  (#names) @ #buckets @ > if grow-buckets then
  (#names) @ #indexed @ ?do i nth-entry index-entry loop
  (#names) @ #indexed ! ; noinline

: update-index ( -- ) #indexed @ (#names) @ <> if index-new-names then ;

\ Searching

: flagged? ( nt flag -- flag ) swap token>flags @ and 0<> ;
: set-flag ( nt flag -- ) swap token>flags tuck @ or swap ! ;
: clear-flag ( nt flag -- ) invert swap token>flags tuck @ and swap ! ;

\ These tokens give the address of something that says what the source means. The count is of those that the program may have kept.
128 constant address-flag
variable #addresses-out
: gives-address? ( nt -- flag ) name>interpret address-flag flagged? ;
: address-givers: ( "names" -- ) begin next-token ?dup while address-flag set-flag repeat ;
address-givers: base >in state blk dpl dp current context #tib

: refer ( nt -- nt ) dup referred-flag set-flag  dup gives-address? if 1 #addresses-out +! then ;

: entry-named? {: entry addr u -- flag :}
  entry entry>token @ name>string addr u
  entry entry>list @ case-sensitive? if str= else same-name? then ;

: search-list {: addr u hash wid -- nt|0 :}
  hash wid bucket @ begin {: entry :} entry while
    entry entry>hash @ hash =  entry entry>list @ wid = and if
      entry addr u entry-named? if entry entry>token @ refer exit then
    then
    entry entry>next @
  repeat 0 ; noinline

: search-order {: addr u -- nt|0 :}
  update-index  addr u hash-name {: hash :}
  order-size max-order umin begin dup while
    addr u hash 3 pick order-item @ search-list ?dup if nip exit then 1-
  repeat ; noinline

: search-in ( c-addr u wid -- nt|0 ) check-wordlist >r update-index 2dup hash-name r> search-list ;

:runtime find-name ( c-addr u -- nt|0 ) 2dup refuse-local search-order let-out ;
:runtime find-name-in ( c-addr u wid -- nt|0 ) search-in let-out ;
:runtime (defined?) ( c-addr u -- flag ) 2dup find-local -rot search-order or 0<> ;
:runtime (newest) ( wid -- nt|0 ) update-index check-wordlist wordlist>newest @ let-out ;
:runtime (older) ( nt1 -- nt2|0 ) update-index token>link @ let-out ;

: need-found ( c-addr u -- nt ) 2dup search-order ?dup if nip nip else undefined then ;
: need-word ( "name" -- nt ) need-name 2dup refuse-local need-found ;

:runtime ' ( "name" -- xt ) need-word name>interpret let-out ;

\ Gives the program's newest definition of a name, in any word list.
: find-own {: addr u -- nt|0 :}
  update-index
  (#library) @ 1- (#names) @ 1- -do
    i nth-entry entry>token @ dup name>string addr u same-name? if unloop exit then drop
  1 -loop 0 ;

\ Forgetting

\ A file that has been included has a stamp. The compiler starts the list of them.
0
field: stamp>next
field: stamp>names  \ how many there were when it was first included; 0 if it has not been
2field: stamp>inode
2field: stamp>name
constant /stamp

variable (stamps)

: forget-files ( -- )
  (stamps) begin @ dup while dup stamp>names @ (#names) @ > if dup stamp>names off then repeat drop ;

: own-entry# {: nt -- n :}
  (#library) @ 1- (#names) @ 1- -do i nth-entry entry>token @ nt = if i unloop exit then 1 -loop
  nt name>string -15 fail-on ;

: forget-newest ( -- )
  -1 (#names) +!  (#names) @ dup #indexed !  nth-entry {: entry :}
  entry entry>next @ entry entry-bucket !
  entry entry>token @ token>link @  entry entry>list @ wordlist>newest ! ;

: forget-from {: n -- :} begin (#names) @ n > while forget-newest repeat  forget-files ;

:runtime (forget) ( nt -- )
  update-index own-entry# {: n :}
  n names-before @ < if (upset) on then
  n nth-entry entry>here @ ?dup if dp ! then  n forget-from
  n (#library) @ > if n 1- nth-entry entry>token @ else 0 then  dup (latest) ! (latestnt) ! ;

\ Start-up code may use the interpreter and then go on, compiled. These words bring the dictionary
\ up to the place of such a use, and check afterwards what the rest of the source has taken for granted.

internal

\ The compiler makes a record for each place but the first, of what it has defined and included since the one before.
0
field: record>previous
field: record>done
field: record>forgotten  \ the oldest name that has gone, or 0
field: record>latest     \ these two are -1 if they are as before
field: record>latestnt
field: record>#news
constant /record         \ then a word list, or 0 for the current one, and a token; or a stamp and 0

: add-news {: nt|0 x -- :}
  nt|0 if here-before off  nt|0 x ?dup 0= if get-current then reveal-in else x false stamp-file drop then ;

: renew ( x|-1 addr -- ) over -1 = if 2drop else ! then ;

: (catch-up) {: record -- :}
  record 0= if exit then  record record>done @ if exit then
  record record>previous @ recurse  record record>done on  update-index
  record record>forgotten @ ?dup if own-entry# forget-from then
  record /record + record record>#news @ 2* cells bounds ?do i 2@ add-news 2 cells +loop
  record record>latest @ (latest) renew  record record>latestnt @ (latestnt) renew ;

\ What the rest of the source has asked of the dictionary. The key of a name in a list is the sum of its hash and
\ the list's identifier, and either is left out for any. So 0 stands for the newest definition. See also FILE-KEY.
1 constant tokens-key     \ compiled code executes only the tokens that the build knows to be about
2 constant main-key       \ nothing has referred to MAIN
4 constant addresses-key  \ the program has not kept the address of BASE or of a variable of the system

: assume ( key -- ) assumed? if (upset) on then ;

variable latest-before

: (begin-use) ( n -- ) use# !  (#names) @ names-before !  (latestnt) @ latest-before ! ;

: check-name {: entry -- :} entry entry>hash @ entry entry>list @  2dup + assume  assume assume ;

: check-main ( -- ) main-key assumed? if s" main" find-own dup if referred-flag flagged? then (upset) @ or (upset) ! then ;

: (end-use) ( -- )
  (#names) @ names-before @ > if update-index  (#names) @ names-before @ do i nth-entry check-name loop then
  (latestnt) @ latest-before @ <> if 0 assume then
  (tokens-out) @ if tokens-key assume then  #addresses-out @ if addresses-key assume then  check-main
  open-definition @ given-name @ or if (upset) on then
  use# off  (handed-over) off ;

\ A word that may parse is given the source from its own place on.

create place-before 3 cells allot

: place-now ( -- x1 x2 x3 ) sourceline#  >in @ source nip umin  source hash-name ;

: (enter-text) ( text u offset name u2 line# -- ) start-source enter-text drop  place-now place-before 2!  place-before 2 th! ;

: (left-place?) ( -- flag )
  place-now place-before 2@ d<>  swap place-before 2 th@ <> or  dup 0= if input /input erase then ;

: (read-on) ( i*x -- j*x ) (handed-over) on  interpret-line interpret-lines ;

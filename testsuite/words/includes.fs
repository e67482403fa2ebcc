\ The files that programs can include, but for the object systems.

require random.fs  require string.fs  require compat/struct.fs

require ansi.fs
T{ <A red >fg bold A> dup fg> swap bg> -> red 15 }T
T{ <A green >bg underline A> ' attr! $tmp s\" \e[0;42;4m" str= -> true }T

\ Sums of digits, with parentheses.
require gray.fs
255 max-member
variable cursor
: next? ( set -- flag ) cursor @ c@ member? ;
' next? test-vector !
: take ( flag -- ) 0= throw  1 cursor +! ;
: token ( char -- node ) singleton ['] take make-terminal ;
: digits ( -- set ) empty copy-set '9' 1+ '0' do i over add-member loop ;
digits ' take terminal digit

nonterminal sum
(( digit {{ cursor @ 1- c@ '0' - }} || '(' token sum ')' token )) <- term
(( term (( '+' token term {{ + }} || '-' token term {{ - }} )) ** )) sum rule
(( sum '.' token )) parser sentence

: calculate ( c-addr u -- n ) drop cursor ! sentence ;
T{ s" 7." calculate  s" 9-(2+3)+1." calculate -> 7 5 }T
T{ s" 1+." ' calculate catch nip nip -> -1 }T

\ Parsing, and strings in the source. (SOURCE) holds the address of the line and then its length.

: source ( -- c-addr u ) (source) @ [ (source) cell+ ] literal @ ;
: source-id ( -- 0|-1|fid ) (source-id) @ ;

: umin ( u1 u2 -- u ) 2dup u< if drop else nip then ;
: umax ( u1 u2 -- u ) 2dup u< if nip else drop then ;
: toupper ( char1 -- char2 ) dup 'a' - 26 u< 32 and - ;

: compare {: a1 u1 a2 u2 -- n :}
  a1 a2 u1 u2 umin (mismatch) {: same :}
  same u1 u2 umin u< if a1 same + c@ a2 same + c@ else u1 u2 then
  2dup u< -rot u> - ;

internal

: unparsed ( -- c-addr u ) source >in @ over umin /string ;

\ A space as the delimiter stands for any control character too.
: delimits? ( char delimiter -- flag ) dup bl = if u<= else = then ;

: parse-until {: addr u delimiter -- c-addr u2 :}
  0 begin dup u < while addr over + c@ delimiter delimits? 0= while 1+ repeat then
  addr over + over u < - source drop - >in !  addr swap ;

create word-buffer 258 allot

external

: parse ( char "text<char>" -- c-addr u ) unparsed rot parse-until ;

: word {: delimiter -- c-addr :}
  unparsed begin dup while over c@ delimiter delimits? while 1 /string repeat then
  delimiter parse-until  dup 255 u> -18 and throw
  word-buffer place  bl word-buffer count + c!  word-buffer ;

internal

\ The first character of a name, which may be several bytes of UTF-8.
: first-xchar {: addr u -- xchar :}
  u 0= -16 and throw
  addr c@ dup invert 56 lshift (clz) {: size :}
  size 2 5 within size u <= and 0= if exit then
  $7f size rshift and  size 1 do 6 lshift addr i + c@ $3f and or loop ;

external

: char ( "name" -- char ) parse-name first-xchar ;
: [char] ( "name" -- ) char postpone literal ; compiling
: #! ( "text" -- ) postpone \ ; immediate

: sliteral ( c-addr u -- ) (string) postpone 2literal ; compiling

:noname '"' parse (string) ;  :noname '"' parse postpone sliteral ;  interpret/compile: s"
:noname (parse-escaped) ;     :noname (parse-escaped) postpone sliteral ;  interpret/compile: s\"

: c" {: | counted[ 256 ] -- :}
  '"' parse  dup 255 u> -18 and throw  counted[ place
  counted[ dup c@ 1+ (string) drop postpone literal ; compiling

\ The String word set, and Gforth's words on ( c-addr u ) strings.

: blank ( c-addr u -- ) bl fill ;

: -trailing ( c-addr u1 -- c-addr u2 )
  begin dup while 2dup + 1- c@ bl = while 1- repeat then ;

internal

\ Gives how far high lies above low, which is less than u. To subtract them would let both objects escape,
\ wherever CMOVE is used, though they are one object whenever this runs.
: gap {: low high u | n -- n :}
  1 63 u (clz) - lshift begin dup while  low n + over + high u<= if dup +to n then  1 rshift repeat drop n ;

\ Copying byte by byte into an overlap repeats the bytes that the overlap leaves
\ out. These give the same result, in moves that double in length.
: repeat-up {: from dest u -- :}
  from dest u gap {: period :}
  begin u while
    period u umin {: n :}
    from dest n move  dest u n /string to u to dest  n +to period
  repeat ; noinline

: repeat-down {: from dest u -- :}
  dest from u gap  from u + {: period end :}
  begin u while
    period u umin {: n :}
    u n - to u  end n - dest u + n move  n +to period
  repeat ; noinline

external

: cmove {: from dest u -- :}
  from dest u<  dest from u + u< and if from dest u repeat-up else from dest u move then ;

: cmove> {: from dest u -- :}
  dest from u<  from dest u + u< and if from dest u repeat-down else from dest u move then ;

: scan ( c-addr1 u1 char -- c-addr2 u2 ) >r 2dup r> (find-byte) /string ;

: skip {: addr u char -- c-addr2 u2 :}
  addr u begin dup while over c@ char = while 1 /string repeat then ;

: scan-back {: addr u char -- c-addr u2 :}
  addr u begin dup while 2dup + 1- c@ char <> while 1- repeat then ;

internal

: first-char ( c-addr u -- char|0 ) if c@ else drop 0 then ;
: skip-char? ( c-addr1 u1 char -- c-addr2 u2 flag ) >r 2dup first-char r> = dup >r negate /string r> ;
: same-bytes? ( addr1 addr2 u -- flag ) dup >r (mismatch) r> = ;

external

\ Candidates come from a vector search for the first byte; the last byte
\ rejects most of them before the whole is compared.
: search {: text n key u -- c-addr3 u3 flag :}
  u 0= if text n true exit then
  u n u> if text n false exit then
  text n + u - 1+  key c@  key u + 1- c@ {: end first final :}
  text begin
    dup end over - first (find-byte) +  dup end u<
  while
    dup u + 1- c@ final = if
      dup key u same-bytes? if text n + over - true exit then
    then 1+
  repeat drop text n false ;

: str= {: a1 u1 a2 u2 -- flag :} u1 u2 = if a1 a2 u1 same-bytes? else false then ;
: str< ( c-addr1 u1 c-addr2 u2 -- flag ) compare 0< ;
: string-prefix? ( c-addr1 u1 c-addr2 u2 -- flag ) rot over umin -rot str= ;
: string-suffix? {: a1 u1 a2 u2 -- flag :} a1 u1 dup u2 - 0 max /string a2 u2 str= ;
: safe/string ( c-addr1 u1 n -- c-addr2 u2 ) over umin /string ;

: capscompare {: a1 u1 a2 u2 -- n :}
  u1 u2 umin 0 ?do
    a1 i + c@ toupper a2 i + c@ toupper - ?dup if 0< 1 or unloop exit then
  loop
  u1 u2 u< u1 u2 u> - ;

: capscomp ( c-addr1 u c-addr2 -- n ) over capscompare ;
: capsstring-prefix? ( c-addr1 u1 c-addr2 u2 -- flag ) rot over umin -rot capscompare 0= ;

: capssearch {: text n key u -- c-addr3 u3 flag :}
  text n begin dup u u>= while
    2dup key u capsstring-prefix? if true exit then 1 /string
  repeat 2drop text n false ;

: $split {: addr u char -- c-addr u1 c-addr2 u2 :}
  addr  addr u char (find-byte)  addr u third 1+ safe/string ;

: nosplit? ( a1 u1 a2 u2 -- a1 u1 a2 u2 flag ) {: a1 u1 a2 u2 :} a1 u1 a2 u2  a1 u1 + a2 = ;

: insert {: addr u buffer size -- :}
  u size umin to u
  buffer dup u + size u - move  addr buffer u move ;

: delete {: buffer size u -- :}
  u size umin to u
  buffer u + buffer size u - move  buffer size + u - u blank ;

: cstring>sstring ( c-addr -- c-addr u ) dup begin dup c@ while 1+ repeat over - ;
: append {: a1 u1 a2 u2 -- c-addr u :} a1 u1 u2 extend-mem  rot a2 swap u2 move ;
: s+ ( c-addr1 u1 c-addr2 u2 -- c-addr u ) 2swap save-mem 2swap append ;
: dirname ( c-addr u1 -- c-addr u2 ) '/' scan-back ;
: basename {: addr u -- c-addr2 u2 :} addr u dirname +  addr u + over - ;

\ Substitutions are a list of records: a link, the name and the text.

internal

variable substitutions

: substitution-name ( record -- c-addr u ) cell+ 2@ ;
: substitution>text ( record -- addr ) 3 cells + ;

: find-substitution ( c-addr u -- record|0 )
  {: addr u :}
  substitutions @
  begin dup while dup substitution-name addr u capscompare while @ repeat then ;

: new-substitution ( c-addr u -- record )
  save-mem  5 cells allocate throw {: record :}
  record cell+ 2!  0 0 record substitution>text 2!
  substitutions @ record !  record substitutions !  record ;

\ Takes from a text that is not empty the piece that SUBSTITUTE treats as one,
\ and gives what stands for it; n is 1 if that is a substitution.
: next-piece {: addr u -- rest u1 piece u2 n :}
  addr u '%' (find-byte) {: plain :}
  plain if addr u plain /string addr plain 0 exit then
  addr 1+ u 1- '%' (find-byte) {: length :}
  length u 1- = if addr u + 0 addr u 0 exit then
  addr u length 2 + /string
  length 0= if addr 1 0 exit then
  addr 1+ length find-substitution
  ?dup if substitution>text 2@ 1 else addr length 2 + 0 then ;

external

: replaces ( text u1 name u2 -- )
  2dup find-substitution ?dup if nip nip else new-substitution then
  substitution>text >r  save-mem  r@ free-mem-var  r> 2! ;

: substitute {: addr u buffer size | length found -- buffer u2 n :}
  addr buffer size + u<  buffer addr u + u< and if buffer 0 -78 exit then
  addr u begin dup while
    next-piece found + to found
    dup length + size u> if 2drop 2drop buffer length -78 exit then
    tuck buffer length + swap move  length + to length
  repeat 2drop
  buffer length found ;

: unescape {: addr u buffer -- buffer u2 :}
  buffer addr u bounds ?do
    i c@ '%' = if '%' over c! 1+ then
    i c@ over c! 1+
  loop buffer tuck - ;

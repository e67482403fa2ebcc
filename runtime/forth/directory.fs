\ Gforth's words on directories. An open directory is a file whose buffer holds
\ the kernel's linux_dirent64 records.

internal

: dirent-size ( dirent -- u ) 16 + w@ ;
: dirent-name ( dirent -- c-addr u ) 19 + cstring>sstring ;

: read-dirents {: dir -- ior :}
  dir file>fd @ dir file>buffer @ /file-buffer sys-getdents
  dir file>buffer @ dup dir file>unread !  over 0 max + dir file>unread-end !
  result>ior ;

\ Matches char against a set such as [a-z_] or [!0-9], whose [ has been taken.
: match-set {: char pattern u | found -- pattern2 u2 flag :}
  pattern c@ dup '!' = swap '^' = or u 0> and {: negated :}
  pattern u negated 1 and /string
  begin dup while
    over c@ dup {: low high :}
    dup 2 > if over 1+ c@ '-' = third 2 + c@ ']' <> and if 2 /string over c@ to high then then
    char low high 1+ within found or to found
    1 /string
    dup if over c@ ']' = if 1 /string found negated xor exit then then
  repeat 2drop pattern u char '[' = ;

: match-char {: char pattern u -- pattern2 u2 flag :}
  pattern u 1 /string
  pattern c@ '?' = if true exit then
  pattern c@ '[' = if char -rot match-set exit then
  pattern c@ '\' = u 1 > and if 1 /string pattern 1+ else pattern then c@ char = ;

external

: open-dir ( c-addr u -- dirid ior ) r/o o-directory open-with ;
: close-dir ( dirid -- ior ) close-file ;

: read-dir {: addr u dir -- u2 flag ior :}
  dir #unread 0= if
    dir read-dirents {: ior :}
    dir #unread 0= if 0 false ior exit then
  then
  dir file>unread @  dup dirent-size dir consume  dirent-name {: name length :}
  name addr length u umin move
  length u u> if u true -36 errno>ior else length true 0 then ;

\ After a mismatch only the last * needs to take more of the name.
: filename-match {: name u pattern n | star star-n retry -- flag :}
  name u + {: end :}
  begin name end u< while
    n if pattern c@ '*' = else false then if
      pattern n 1 /string 2dup to n to pattern to star-n to star  name to retry
    else
      n if name c@ pattern n match-char -rot to n to pattern else false then
      if name 1+ to name else
        star 0= if false exit then
        retry 1+ dup to retry to name  star to pattern  star-n to n
      then
    then
  repeat
  pattern n '*' skip nip 0= ;

: get-dir ( c-addr1 size -- c-addr2 u )
  over swap sys-getcwd dup 0< if 2drop 0 0 else 1- then ;

: set-dir ( c-addr u -- ior ) >first-path sys-chdir result>ior ;
: =mkdir ( c-addr u mode -- ior ) >r >first-path r> sys-mkdir result>ior ;

: mkdir-parents {: addr u mode -- ior :}
  u 1 +do addr i + c@ '/' = if addr i mode =mkdir drop then loop
  addr u mode =mkdir ;

\ The File-Access word set, directories and pipes.

create buf 100000 allot
0 value fid
: name ( -- c-addr u ) s" words-file-test.tmp" ;
: other ( -- c-addr u ) s" words-file-test.2.tmp" ;
: open ( fam -- ) name rot open-file throw to fid ;
: close ( -- ) fid close-file throw ;
: holding ( c-addr u -- ) name w/o create-file throw to fid  fid write-file throw close  r/w open ;
: line ( u -- u2 flag ) buf swap fid read-line throw ;
: buf= ( c-addr u -- flag ) buf over str= ;
: contents= ( c-addr u -- flag ) name slurp-file str= ;
: position ( -- u ) fid file-position throw drop ;

\ Lines end in LF, CR LF, CR or the end of the file.
T{ s\" one\ntwo\r\n\nthree\rlast" holding -> }T
T{ 80 line s" one" buf=  80 line s" two" buf= position -> 3 true true 3 true true 9 }T
T{ 80 line  80 line  fid file-eof? -> 0 true 5 true false }T
T{ 80 line s" last" buf=  80 line  0 line  fid file-eof? close -> 4 true true 0 false 0 false true }T

\ A full buffer leaves the rest of the line, even if that is only its end.
T{ s\" abcdef\nx" holding  0 line 3 line 3 line 3 line 3 line close
   -> 0 true 3 true 3 true 0 true 1 true }T

\ Lines and their ends may straddle the file's own buffer.
: long-line ( u -- ) buf over 'x' fill  s\" \r\nz" third buf + swap move  buf swap 3 + holding ;
: straddles ( -- n )
  0 32771 32764 do
    i long-line  100000 line drop i <> -  80 line drop 1 <> -  close
  loop ;
T{ straddles -> 0 }T
T{ 90000 long-line 100000 line 80 line close -> 90000 true 1 true }T

\ Reads and writes mix with no repositioning between them.
T{ s" abcdefgh" holding  buf 2 fid read-file  s" XY" fid write-file position -> 2 0 0 4 }T
T{ buf 2 fid read-file s" ef" buf=  '!' fid emit-file close -> 2 0 true 0 }T
T{ s" abXYef!h" contents= -> true }T

\ Sizes and positions count what is still in the buffer.
T{ s" " holding s" abc" fid write-line drop position fid file-size -> 4 4. 0 }T
T{ 10. fid reposition-file 'z' fid emit-file fid file-size -> 0 0 11. 0 }T
T{ 2. fid resize-file close s" ab" contents= -> 0 true }T
T{ r/o open 0 1 fid reposition-file  -1 0 fid reposition-file close -> -534 -534 }T

\ Transfers larger than the buffer, and many small ones.
: pattern ( -- ) 100000 0 do i 251 mod buf i + c! loop ;
: by-bytes ( -- ) 100000 0 do buf i + c@ fid emit-file throw loop ;
: by-pieces ( -- ) 100000 0 do buf i + 1000 fid write-file throw 1000 +loop ;
T{ pattern buf 100000 holding close buf 100000 contents= -> true }T
T{ s" " holding by-bytes close buf 100000 contents= -> true }T
T{ s" " holding by-pieces close buf 100000 contents= -> true }T
T{ buf 100000 erase r/o open buf 7 fid read-file buf 7 + 200000 fid read-file close -> 7 0 99993 0 }T
T{ buf 100000 contents= -> true }T

\ An ior is -512 less errno.
T{ other r/o open-file -> 0 -514 }T
T{ other delete-file  other file-status nip -> -514 -514 }T
T{ s\" words-file-test.tmp\zx" r/o open-file nip -> -514 }T
T{ buf 5000 'a' fill buf 5000 r/o open-file nip -> -548 }T
T{ s" ." w/o open-file nip -> -533 }T
T{ r/o open s" x" fid write-file 'x' fid emit-file close -> -521 -521 }T
T{ w/o open buf 1 fid read-file close -> 0 -521 }T
T{ fid close-file  buf 1 fid read-file -> -521 0 -521 }T
T{ s" /dev/full" w/o open-file throw to fid s" x" fid write-file fid close-file -> 0 -540 }T

\ OPEN-FILE keeps the contents, and CREATE-FILE drops them.
T{ s" abc" holding close w/o bin open 'X' fid emit-file drop close s" Xbc" contents= -> true }T
T{ name r/w create-file throw to fid fid file-size close -> 0. 0 }T

: greet ( -- ) ." hello " 42 . ;
T{ s" " holding ' greet fid outfile-execute close s" hello 42 " contents= -> true }T
T{ r/o open ' key fid infile-execute fid key-file close -> 'h' 'e' }T

variable text  variable lines
T{ s\" a\r\nb\n" holding fid text $slurp close  name text $+slurp-file  text $@ s\" a\r\nb\na\r\nb\n" str= -> true }T
T{ name text $slurp-file  r/o open fid text $+slurp close  text $@len -> 10 }T
T{ name lines $[]slurp-file lines ' nip $[]map  r/o open fid key?-file fid lines $[]slurp close lines $[]# -> 1 1 true 2 }T

T{ s" words-a/b" %111000000 mkdir-parents  s" words-a" %111000000 =mkdir -> 0 -529 }T
T{ s" words-a/f" w/o %100000000 +fmode create-file throw close-file -> 0 }T
T{ s" stat -c %a words-a/f; rm -r words-a" sh-get s\" 400\n" str= -> true }T

T{ name other rename-file  name file-status nip  other file-status -> 0 -514 r/w 0 }T

: listed? {: addr u | found -- flag :}
  s" ." open-dir throw {: dir :}
  begin buf 300 dir read-dir throw while buf swap addr u str= found or to found repeat drop
  dir close-dir throw found ;
T{ other listed?  other delete-file  other listed? -> true 0 false }T
T{ s" no-such-folder" set-dir -> -514 }T
T{ buf 4096 get-dir drop c@ -> '/' }T

T{ s" a.fs" s" *.fs" filename-match  s" a.fsx" s" *.fs" filename-match -> true false }T
T{ s" abcbd" s" a*b?" filename-match  s" " s" **" filename-match -> true true }T
T{ s" b" s" [a-c]" filename-match  s" b" s" [!a-c]" filename-match -> true false }T
T{ s" *" s" \*" filename-match  s" a" s" \*" filename-match  s" [" s" [" filename-match -> true false true }T

T{ s" exit 3" system $? -> 768 }T
T{ s" echo piped" sh-get s\" piped\n" str= $? -> true 0 }T
T{ s" cat >words-file-test.tmp" w/o open-pipe throw to fid
   s" sent" fid write-file fid close-pipe s" sent" contents= -> 0 0 0 true }T
T{ name delete-file -> 0 }T

\ The File-Access word set, but for the words that include a file.
\
\ A fileid is the address of a record with one buffer. The buffer holds either
\ bytes read ahead or bytes still to be written, never both, so the quick paths
\ each test one pair of pointers. Standard output has no buffer here: it shares
\ that of TYPE. Standard error has none at all.

internal

0
field: file>unread       \ the bytes read ahead start here
field: file>unread-end
field: file>put          \ the next byte written goes here
field: file>put-end      \ both are 0 unless the file is being written
field: file>fd           \ -1 once it is closed
field: file>buffer
field: file>writable
field: file>at-end       \ a read has met the end
field: file>next         \ in open-files or spare-files
field: file>child        \ the process behind a pipe
2field: file>name
constant /file

\ A record, its name and its buffer are one mapping, which leaves the heap to the program.
$10000 constant /file-mapping
$8000 constant /file-buffer

create stdin-buffer /file-buffer allot volatile
create stdin-file /file allot  stdin-buffer stdin-file file>buffer ! volatile
1 stdout-file file>fd !
create stderr-file /file allot  2 stderr-file file>fd ! volatile

\ The SOURCE-ID of a file that the compiler has read. It is not open in the executable.
create (source-file) /file allot  -1 (source-file) file>fd ! volatile

variable files-changed volatile  \ the program may have changed some file
variable open-files volatile
variable spare-files volatile
variable files-flush-at-exit volatile

external

stdin-file constant stdin
stdout-file constant stdout
stderr-file constant stderr

0 constant r/o
2 constant r/w
4 constant w/o
: bin ( fam1 -- fam2 ) 1 or ;
: +fmode ( fam1 rwxrwxrwx -- fam2 ) $200 or 4 lshift swap 15 and or ;

internal

: fam>flags ( fam -- flags ) 6 and dup r/w <> if 2 rshift then ;
: fam>mode ( fam -- mode ) 4 rshift dup if $1ff and else drop %110110110 then ;

: unread ( fid -- addr u ) dup file>unread @ swap file>unread-end @ over - ;
: #unread ( fid -- u ) unread nip ;
: consume ( u fid -- ) file>unread +! ;
: forget-unread ( fid -- ) 0 over file>unread !  0 swap file>unread-end ! ;
: #unwritten ( fid -- u ) dup file>put @ dup if swap file>buffer @ - else nip then ;

: write-out {: fid -- ior :}
  fid file>put @ 0= if 0 exit then
  fid file>buffer @ fid #unwritten fid file>fd @ (write-all)
  0 fid file>put !  0 fid file>put-end ! ; noinline

\ Empties the buffer, and brings the kernel's position to the program's.
: settle {: fid -- ior :}
  fid stdout = if flush-output then
  fid #unread if
    fid file>fd @ fid #unread negate seek-cur sys-lseek 0>= if fid forget-unread then
  then
  fid write-out ;

: write-out-all ( -- ior )
  0 open-files begin @ dup while
    dup write-out ?dup if rot drop swap then  file>next
  repeat drop ;

: flush-files-at-exit ( -- ) write-out-all throw ;

\ Reading

: read-some {: addr u fid -- u2 ior :}
  fid write-out ?dup if 0 swap exit then
  flush-output
  fid file>fd @ addr u sys-read
  dup 0= fid file>at-end !
  dup 0 max swap result>ior ;

\ For an empty buffer, which stays empty at the end of the file.
: read-ahead {: fid -- ior :}
  fid file>buffer @ /file-buffer fid read-some swap
  fid file>buffer @ dup fid file>unread ! + fid file>unread-end ! ; noinline

: ?read-ahead ( fid -- ior ) dup #unread if drop 0 else read-ahead then ;

: take-unread {: addr u fid -- u2 :}
  fid unread u umin tuck addr swap move  dup fid consume ;

: read-part {: addr u fid -- u2 ior :}
  fid #unread 0= if
    u /file-buffer u>= if addr u fid read-some exit then
    fid read-ahead ?dup if 0 swap exit then
  then
  addr u fid take-unread 0 ;

\ A line ends in LF, CR or CR LF.
: line-length ( addr u -- u2 ) over swap 10 (find-byte) 13 (find-byte) ;

: skip-line-end {: fid -- ior :}
  fid file>unread @ c@  1 fid consume  10 = if 0 exit then
  fid ?read-ahead
  fid #unread if fid file>unread @ c@ 10 = if 1 fid consume then then ;

\ Writing

: room ( fid -- u ) dup file>put-end @ swap file>put @ - ;
: put-bytes {: addr u fid -- :} addr fid file>put @ u move  u fid file>put +! ;

: write-to-stream {: addr u fid -- ior :}
  fid stdout = if addr u (stdout-type) 0 exit then
  flush-output  addr u 2 (write-all) ;

\ A device that cannot seek keeps what was read ahead, and is written unbuffered.
: write-past-buffer {: addr u fid -- ior :}
  fid stdout = fid stderr = or if addr u fid write-to-stream exit then
  fid file>writable @ 0= if -ebadf errno>ior exit then
  fid settle ?dup if exit then
  u /file-buffer u>= fid #unread or if addr u fid file>fd @ (write-all) exit then
  fid file>buffer @ dup fid file>put ! /file-buffer + fid file>put-end !
  addr u fid put-bytes 0 ; noinline

: emit-past-buffer {: c^ char fid -- ior :} char 1 fid write-past-buffer ; noinline

\ Opening

: new-file ( -- result )
  spare-files @ dup if dup file>next @ spare-files ! else drop /file-mapping sys-map then ;

: fd>file {: fd writable? addr u -- fid ior :}
  new-file {: fid :}
  fid 0< if fd sys-close drop 0 fid errno>ior exit then
  fid /file erase
  fd fid file>fd !  writable? fid file>writable !
  fid /file-mapping + /file-buffer - fid file>buffer !
  addr fid /file + u path-max umin  2dup fid file>name 2! move
  open-files @ fid file>next !  fid open-files !
  files-flush-at-exit @ 0= if files-flush-at-exit on ['] flush-files-at-exit at-exit then
  fid 0 ;

: open-with {: addr u fam flags -- fid ior :}
  fam 6 and r/o <> flags or if files-changed on then
  addr u >first-path  fam fam>flags flags or  fam fam>mode sys-open
  dup 0< if 0 swap errno>ior exit then
  fam 6 and r/o <> addr u fd>file ;

: retire-file {: fid -- :}
  open-files begin dup @ fid <> while @ file>next repeat
  fid file>next @ swap !
  spare-files @ fid file>next !  fid spare-files !
  fid forget-unread  -1 fid file>fd !  fid file>writable off ;

: standard-stream? ( fid -- flag ) dup stdin = over stdout = or swap stderr = or ;

: result>position ( result -- ud ior ) dup 0 max 0 rot result>ior ;

\ A position that does not fit becomes negative, which the kernel refuses.
: position>offset ( ud -- n ) 0<> or ;

: accessible? ( path mode -- flag ) sys-access 0= ;

: (file-name) ( fid -- c-addr u ) file>name 2@ ;

external

: open-file ( c-addr u fam -- fid ior ) 0 open-with ;
: create-file ( c-addr u fam -- fid ior ) o-creat o-trunc or open-with ;
: flush-file ( fid -- ior ) dup stdout = if flush-output then write-out ;

: close-file {: fid -- ior :}
  fid standard-stream? if fid flush-file exit then
  fid file>fd @ 0< if -ebadf errno>ior exit then
  fid write-out  fid file>fd @ sys-close result>ior
  fid retire-file
  over if drop else nip then ;

: read-file {: addr u fid | done -- u2 ior :}
  begin done u u< while
    addr u done /string fid read-part {: n ior :}
    done n + to done
    n 0= if done ior exit then
  repeat done 0 ;

\ When the buffer fills first, the rest of the line and its end stay unread.
: read-line {: addr u fid | done -- u2 flag ior :}
  begin
    fid ?read-ahead ?dup if done false rot exit then
    fid #unread 0= if done done 0<> 0 exit then
    fid unread u done - umin {: from most :}
    from most line-length {: n :}
    from addr done + n move  n fid consume  done n + to done
    n most u< if done true fid skip-line-end exit then
    done u =
  until done true 0 ;

: write-file {: addr u fid -- ior :}
  u fid room u< if addr u fid put-bytes 0 else addr u fid write-past-buffer then ;

: emit-file {: char fid -- ior :}
  fid room 0= if char fid emit-past-buffer exit then
  char fid file>put @ c!  1 fid file>put +!  0 ;

: write-line {: addr u fid -- ior :}
  addr u fid write-file dup 0= if drop 10 fid emit-file then ;

: file-position {: fid -- ud ior :}
  fid stdout = if flush-output then
  fid file>fd @ 0 seek-cur sys-lseek
  dup 0>= if fid #unread - fid #unwritten + then result>position ;

: reposition-file ( ud fid -- ior )
  {: fid :} position>offset {: offset :}
  fid flush-file ?dup if exit then
  fid file>fd @ offset seek-set sys-lseek result>ior
  dup 0= if fid forget-unread  fid file>at-end off then ;

: file-size {: fid -- ud ior :}
  fid flush-file ?dup if 0 0 rot exit then
  fid file>fd @ sys-file-size result>position ;

: resize-file ( ud fid -- ior )
  {: fid :} position>offset {: size :}
  fid settle ?dup if exit then
  fid file>fd @ size sys-ftruncate result>ior ;

internal

\ The names of the files that were last removed are kept, as hashes of their last parts. So a file that the build has
\ read can be told from one that never came along with the executable.
64 constant /removed
create removed /removed cells allot volatile
variable #removed volatile

: name-hash ( c-addr u -- x ) 1 -rot bounds ?do i c@ '/' = if drop 1 else i c@ + $100000001b3 * then loop ;
: note-removal ( c-addr u -- ) files-changed on  name-hash removed #removed @ /removed mod th!  1 #removed +! ;
: removed? ( c-addr u -- flag ) name-hash false /removed 0 do over removed i th@ = or loop nip ;

external

: delete-file ( c-addr u -- ior ) 2dup note-removal  >first-path sys-unlink result>ior ;

: rename-file ( c-addr1 u1 c-addr2 u2 -- ior )
  2over note-removal  second-path >path >r >first-path r> sys-rename result>ior ;

\ As in Gforth, x is the widest access method that the file allows.
: file-status ( c-addr u -- x ior )
  >first-path {: path :}
  path 0 sys-access dup if 0 swap errno>ior exit then drop
  path 6 accessible? if r/w 0 exit then
  path 4 accessible? if r/o 0 exit then
  path 2 accessible? if w/o else r/o bin then 0 ;

\ Gforth's additions

: absolute-file? ( c-addr u -- flag )
  2dup first-char dup '/' = swap '~' = or -rot s" ./" string-prefix? or ;

: file-eof? ( fid -- flag ) file>at-end @ ;

: slurp-fid {: fid | addr u -- c-addr u :}
  fid file>fd @ sys-file-size 1+ 4096 max {: size :}
  begin
    addr size resize throw to addr
    addr size u /string fid read-file throw u + to u
    u size =
  while size 2* to size repeat
  addr u resize throw u ;

: slurp-file ( c-addr1 u1 -- c-addr2 u2 )
  r/o open-file throw  dup slurp-fid  rot close-file throw ;

: outfile-execute ( i*x xt fid -- j*x )
  outfile-id {: old :} to outfile-id  catch  old to outfile-id  throw ;

broken-pipe constant broken-pipe-error
: >stderr ( -- ) stderr to outfile-id ;
: strerror ( errno -- c-addr u ) negate errno>ior (error-text) ;
: .error-string ( n -- ) dup (error-text) dup if type drop else 2drop ." error " 0 .r then ;

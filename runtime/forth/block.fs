\ The Block word set. Block u is the 1024 bytes at u*1024 in the file that
\ OPEN-BLOCKS names, or in blocks.fb; beyond the file's end it is blank.

64 constant c/l
16 constant l/s
1024 constant chars/block
variable scr
variable block-offset

internal

0
field: buffer>block    \ its number plus one, or 0 while the buffer is unassigned
field: buffer>updated
field: buffer>used     \ the block-clock at its last use
chars/block +field buffer>text
constant /block-buffer

32 /block-buffer * constant /block-buffers
create block-buffers /block-buffers allot volatile
variable block-file volatile
variable block-clock volatile
variable current-buffer volatile
variable blocks-save-at-exit volatile

: all-buffers ( -- end start ) block-buffers /block-buffers bounds ;

: seek-block ( u -- )
  block-offset @ - dup 0 1 50 lshift within 0= -35 and throw
  chars/block um* block-file @ reposition-file throw ;

: save-buffer {: buffer -- :}
  buffer buffer>updated @ 0= if exit then
  buffer buffer>block @ 1- seek-block
  buffer buffer>text chars/block block-file @ write-file throw
  block-file @ flush-file throw  buffer buffer>updated off ;

: find-buffer ( u -- buffer|0 )
  1+ all-buffers do dup i buffer>block @ = if drop i unloop exit then /block-buffer +loop drop 0 ;

: oldest-buffer ( -- buffer )
  block-buffers all-buffers do
    i buffer>used @ over buffer>used @ < if drop i then
  /block-buffer +loop ;

: read-block {: u -- buffer :}
  oldest-buffer {: buffer :}
  buffer save-buffer  0 buffer buffer>block !
  u seek-block  buffer buffer>text chars/block
  2dup block-file @ read-file throw /string blank
  u 1+ buffer buffer>block !  buffer ;

: open-block-file {: addr u -- fid :}
  addr u r/w open-file 0= if exit then drop
  addr u r/o open-file 0= if exit then drop
  addr u r/w o-creat open-with throw ;

external

: save-buffers ( -- ) all-buffers do i save-buffer /block-buffer +loop ;

: empty-buffers ( -- )
  all-buffers do i 0 buffer>text erase /block-buffer +loop  current-buffer off ;

: flush ( -- ) save-buffers empty-buffers ;

: open-blocks ( c-addr u -- )
  open-block-file
  block-file @ if flush block-file @ close-file throw then  block-file !
  blocks-save-at-exit @ 0= if blocks-save-at-exit on ['] save-buffers at-exit then ;

: use ( "file" -- ) parse-name open-blocks ;
: get-block-fid ( -- fid ) block-file @ 0= if s" blocks.fb" open-blocks then block-file @ ;

: block {: u -- a-addr :}
  u 0< -35 and throw  get-block-fid drop
  u find-buffer dup 0= if drop u read-block then
  dup current-buffer !
  1 block-clock +!  block-clock @ over buffer>used !  buffer>text ;

: buffer ( u -- a-addr ) block ;
: update ( -- ) current-buffer @ dup 0= -35 and throw buffer>updated on ;
: updated? ( u -- flag ) find-buffer dup if buffer>updated @ then ;

: list {: u -- :}
  u scr !  ." Screen " u u.  u updated? if ." modified" else ." not modified" then 5 spaces cr
  l/s 0 do i 2 .r space u block i c/l * + c/l type cr loop ;

: load ( i*x u -- j*x ) dup 0= -35 and throw  dup block chars/block rot (interpret-block) ;
: thru ( i*x u1 u2 -- j*x ) {: first final :} final 1+ first +do i load loop ;
: +load ( i*x n -- j*x ) blk @ + load ;
: +thru ( i*x n1 n2 -- j*x ) blk @ + swap blk @ + swap thru ;
: --> ( -- ) refill drop ; immediate

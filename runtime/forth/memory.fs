\ The Memory-Allocation word set.
\
\ The heap is a row of chunks that ends at (heap-top). A chunk is a header cell
\ and then the program's block, and its size is a multiple of 16:
\
\   in use:  | size+flags | block ...                     |
\   free:    | size+flags | next | previous | ... | size  |
\
\ A freed chunk merges with its free neighbours and goes into a bin for its
\ size. Small chunks first wait, still marked as in use, on a quick list for
\ their exact size; those lists are emptied before the heap may grow.
\
\ All the state is in the heap and in the variables below, and nothing here
\ calls the kernel directly, so a heap built while loading is valid at run time.

internal

variable (heap-top)  \ where the next new chunk starts
variable heap-limit  \ the end of the mapped memory
(heap-base) cell+ (heap-top) !
(heap-base) heap-limit !

1 constant chunk-is-free
2 constant chunk-follows-free
32 constant smallest-chunk
1024 constant largest-quick-chunk
(heap-end) (heap-base) - constant largest-block
-524 constant out-of-memory
-60 constant not-allocated

create quick-lists largest-quick-chunk 16 / 1+ cells allot
create heap-bins 64 cells allot
variable filled-bins  \ a bit for each bin that holds a chunk

: chunk-size ( chunk -- size ) @ -16 and ;
: chunk>next ( chunk -- addr ) cell+ ;
: chunk>previous ( chunk -- addr ) 2 cells + ;
: chunk-for ( u -- size ) 23 + -16 and smallest-chunk max ;
: quick-list ( size -- addr ) 1 rshift quick-lists + ;
: set-chunk-size ( size chunk -- ) tuck @ chunk-follows-free and or swap ! ;

\ There are two bins for each power of two.
: size>bin ( size -- bin )
  63 over (clz) - {: power :}
  power 1- rshift 1 and  power 5 - 2* +  63 min ;

: bin-head ( bin -- addr ) cells heap-bins + ;

: bin-chunk {: chunk size -- :}
  size chunk-is-free or chunk !
  size chunk size + cell - !
  chunk size + dup @ chunk-follows-free or swap !
  size size>bin {: bin :}
  bin bin-head @ {: first :}
  first chunk chunk>next !  0 chunk chunk>previous !
  first if chunk first chunk>previous ! then
  chunk bin bin-head !
  filled-bins @ 1 bin lshift or filled-bins ! ;

: unbin-chunk {: chunk -- :}
  chunk chunk>next @  chunk chunk>previous @ {: after before :}
  after if before after chunk>previous ! then
  before if after before chunk>next ! exit then
  chunk chunk-size size>bin {: bin :}
  after bin bin-head !
  after 0= if filled-bins @ 1 bin lshift xor filled-bins ! then ;

\ No two free chunks are adjacent, and the last chunk is never free.
: release-chunk {: chunk -- :}
  chunk dup chunk-size + {: after :}
  chunk @ chunk-follows-free and if
    chunk dup cell - @ - to chunk  chunk unbin-chunk
  then
  after (heap-top) @ = if chunk (heap-top) ! exit then
  after @ chunk-is-free and if
    after unbin-chunk  after dup chunk-size + to after
  then
  chunk after chunk - bin-chunk ; noinline

\ Gives back what a chunk in use has beyond size.
: trim-chunk {: chunk size -- :}
  chunk chunk-size size - {: spare :}
  spare smallest-chunk < if exit then
  size chunk set-chunk-size
  spare chunk size + !  chunk size + release-chunk ;

: claim-chunk {: chunk -- :}
  chunk unbin-chunk
  chunk chunk-size dup chunk !
  chunk + dup @ chunk-follows-free invert and swap ! ;

\ Only a few chunks of the size's own bin are tried, which bounds the time;
\ any chunk of a later bin is large enough.
: find-chunk ( size -- chunk|0 )
  {: size :}
  size size>bin {: bin :}
  bin bin-head @
  8 0 do
    dup 0= if leave then
    dup chunk-size size >= if unloop exit then
    chunk>next @
  loop drop
  filled-bins @ -2 bin lshift and
  dup if dup negate and (clz) 63 swap - bin-head @ then ;

: reuse-chunk ( size -- chunk|0 )
  {: size :}
  size find-chunk dup if dup claim-chunk dup size trim-chunk then ; noinline

: empty-quick-lists ( -- )
  largest-quick-chunk 1+ smallest-chunk do
    i quick-list @  0 i quick-list !
    begin dup while dup @ swap cell - release-chunk repeat drop
  16 +loop ;

: map-heap-to ( addr -- flag )
  $ffff + -$10000 and {: limit :}
  limit (heap-end) u> if false exit then
  heap-limit @ limit over - (heap-map) if false exit then
  limit heap-limit !  true ;

\ Growing by a quarter keeps the number of mappings logarithmic.
: heap-reaches? {: addr -- flag :}
  addr heap-limit @ u<= if true exit then
  addr dup (heap-base) - 2 rshift $40000 max + map-heap-to
  dup 0= if drop addr map-heap-to then ; noinline

: carve-chunk {: size -- chunk :}
  (heap-top) @  size over !  dup size + (heap-top) ! ;

: chunk-when-full ( size -- chunk|0 )
  {: size :}
  empty-quick-lists
  size reuse-chunk dup if exit then drop
  (heap-top) @ size + heap-reaches? if size carve-chunk else 0 then ; noinline

: new-chunk ( size -- chunk|0 )
  {: size :}
  filled-bins @ if size reuse-chunk dup if exit then drop then
  (heap-top) @ size + heap-limit @ u> if size chunk-when-full else size carve-chunk then ;

: allocate-new ( u -- addr ior )
  dup largest-block u> if drop 0 out-of-memory exit then
  chunk-for new-chunk dup if cell+ 0 else out-of-memory then ; noinline

\ Tries to make a chunk at least size long where it stands.
: extend-chunk? {: chunk size -- flag :}
  chunk dup chunk-size + {: after :}
  after (heap-top) @ = if
    chunk size + heap-reaches? dup if
      size chunk set-chunk-size  chunk size + (heap-top) !
    then exit
  then
  after @ chunk-is-free and 0= if false exit then
  chunk chunk-size after chunk-size + {: joined :}
  joined size < if false exit then
  after claim-chunk  joined chunk set-chunk-size  true ;

external

: allocate ( u -- addr ior )
  (heap-unknown?) if (arena-allocate) exit then
  (heap-top) @ drop  \ the compiler learns from this read that the heap is in use
  dup largest-quick-chunk cell - u<= if
    dup chunk-for quick-list {: list :}
    list @ if drop list @ dup @ list ! 0 exit then
  then
  allocate-new ;

\ Below the heap are 0 and the blocks of the compiler's arena, which stay.
: free {: addr -- ior :}
  addr (heap-base) u< if 0 exit then
  addr (heap-top) @ u> if not-allocated exit then
  addr cell - chunk-size {: size :}
  size largest-quick-chunk u<= if
    size quick-list @ addr !  addr size quick-list !  0 exit
  then
  addr cell - @ chunk-is-free and if not-allocated exit then
  addr cell - release-chunk 0 ;

internal

: move-block {: addr old u -- addr2 ior :}
  u allocate dup if nip addr swap exit then drop
  addr over old u umin move  addr free ;

external

: resize {: addr u -- addr2 ior :}
  addr 0= if u allocate exit then
  addr (heap-base) u< if addr dup cell - @ u u< if dup cell - @ u move-block else 0 then exit then
  addr (heap-top) @ u> if addr not-allocated exit then
  u largest-block u> if addr out-of-memory exit then
  addr cell -  u chunk-for {: chunk size :}
  chunk chunk-size size < if
    chunk size extend-chunk? 0= if addr chunk chunk-size cell - u move-block exit then
  then
  chunk size trim-chunk  addr 0 ;

\ Gforth's words over them.

: save-mem {: addr u -- addr2 u :} u allocate throw  addr over u move  u ;

: extend-mem {: addr u1 u -- addr-of-new addr2 u2 :}
  addr u1 u + resize throw  dup u1 + swap  u1 u + ;

: free-mem-var ( addr -- ) dup 2@ drop free throw  0 0 rot 2! ;

\ Control structures, over hooks that make labels and jumps.
\
\ An item of the control-flow stack is three cells of the data stack: one that
\ its kind uses as it likes, a label and a tag. (OPEN) and (CLOSE) keep count of
\ the items, so that a mismatch can be reported with both of its ends.

internal

: orig-tag ( -- tag ) -7001 ;
: dest-tag ( -- tag ) -7002 ;
: do-tag ( -- tag ) -7003 ;
: case-tag ( -- tag ) -7004 ;
: for-tag ( -- tag ) -7006 ;

: compiling ( -- ) immediate compile-only ;
: >orig ( label -- orig ) 0 swap orig-tag (open) ;
: orig> ( orig -- label ) orig-tag (close) nip ;
: dest> ( dest -- label ) dest-tag (close) nip ;
: label-here ( -- label ) (label) dup (place) ;

external

: if ( -- orig ) (label) dup (jump-zero,) >orig ; compiling
: ahead ( -- orig ) (label) dup (jump,) >orig ; compiling
: then ( orig -- ) orig> (place) ; compiling
: endif ( orig -- ) postpone then ; compiling
: else ( orig1 -- orig2 ) orig> >r postpone ahead r> (place) ; compiling
: begin ( -- dest ) 0 label-here dest-tag (open) ; compiling
: again ( dest -- ) dest> (jump,) ; compiling
: until ( dest -- ) dest> (jump-zero,) ; compiling
: while ( dest -- orig dest ) dest> >r postpone if 0 r> dest-tag (open) ; compiling
: repeat ( orig dest -- ) postpone again postpone then ; compiling

: cs-pick ( item ... u -- item ... item ) 3 * 2 + >r r@ pick r@ pick r> pick ;
: cs-roll ( item ... u -- ... item ) 3 * 2 + >r r@ roll r@ roll r> roll ;
: cs-drop ( dest -- ) dest> drop ;

: ?dup ( x -- x x | 0 ) dup if dup then ;
: throw ( i*x n -- i*x | j*x n ) dup if (throw) else drop then ;
: ['] ( "name" -- ) ' postpone literal ; compiling
: ]l ( x -- ) ] postpone literal ;

\ Counted loops keep their limit and their index on the return stack. (LEAVE)
\ holds the label after the innermost one, where those two are dropped.

internal

: open-loop ( end-label -- do-sys ) (leave) @ swap (leave) !  label-here do-tag (open) ;
: close-loop ( outer-end-label -- ) (leave) @ (place)  (leave) !  postpone unloop ;

\ MEM+DO and MEM-DO leave this above their do-sys; loops.fs has the rest.
: memory-loop-mark ( -- x ) -7010 ;
forward (memory-loop)

\ Starts a loop that is skipped unless the test holds for its limit and its index.
: tested-loop ( xt -- do-sys )
  postpone 2dup postpone 2>r compile,  (label) dup (jump-zero,) open-loop ;

external

: do ( -- do-sys ) postpone 2>r (label) open-loop ; compiling
: ?do ( -- do-sys ) ['] <> tested-loop ; compiling
: +do ( -- do-sys ) ['] > tested-loop ; compiling
: u+do ( -- do-sys ) ['] u> tested-loop ; compiling
: -do ( -- do-sys ) ['] < tested-loop ; compiling
: u-do ( -- do-sys ) ['] u< tested-loop ; compiling
: loop ( do-sys -- )
  (leave) @ if dup memory-loop-mark = else 0 then  \ with no loop open, the stack may be empty
  if drop (memory-loop) else do-tag (close) (loop,) close-loop then ; compiling
: +loop ( do-sys -- ) do-tag (close) (+loop,) close-loop ; compiling
: leave ( -- ) (leave) @ (jump,) ; compiling

\ It counts down, and stops short of the limit.
: -loop ( do-sys -- )
  do-tag (close)  ]] i i' - over u<= r> rot - >r [[ (jump-zero,) close-loop ; compiling

\ The body runs with I from u down to 0.
: for ( -- for-sys ) postpone >r  0 label-here for-tag (open) ; compiling
: next ( for-sys -- ) for-tag (close) nip  ]] r> dup 1- >r 0= [[ (jump-zero,) postpone rdrop ; compiling

\ A case-sys holds the labels of the end and of the start.

internal

: close-branch ( case-sys orig -- end start branch ) orig> >r case-tag (close) r> ;
: next-branch ( end start branch -- case-sys ) (place) case-tag (open) ;

external

: case ( -- case-sys ) (label) label-here case-tag (open) ; compiling
: ?of ( -- orig ) postpone if ; compiling
: of ( -- orig ) ]] over = if drop [[ ; compiling
: endof ( case-sys orig -- case-sys ) close-branch third (jump,) next-branch ; compiling
: contof ( case-sys orig -- case-sys ) close-branch over (jump,) next-branch ; compiling
: endcase ( case-sys -- ) case-tag (close) drop postpone drop (place) ; compiling
: next-case ( case-sys -- ) case-tag (close) (jump,) (place) ; compiling

: n>r ( i*x n -- ) ( R: -- i*x n ) dup begin dup while rot >r 1- repeat drop >r ; macro
: nr> ( -- i*x n ) ( R: i*x n -- ) r> dup begin dup while r> -rot 1- repeat drop ; macro

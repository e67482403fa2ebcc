\ What the examples lack: names that are awkward in text, CODE words, kernels of each kind, and closures.

code increment ( n -- n )
  ldr x0, [dsp]
  add x0, x0, #1
  str x0, [dsp]
  ret
end-code

: twice ( n -- n ) 2* ;
: twice ( n -- n ) twice twice ;
: v1, ( n -- n ) 1+ ;
: #2 ( n -- n ) 2 + ;
: "q ( n -- n ) 3 + ;
: func ( n -- n ) 4 + ;
s\" a v1\n" nextname : ( n -- n ) 5 + ;  latestxt constant odd
: names ( n -- n ) increment twice v1, #2 "q func odd execute [: 6 + ;] execute ;

: counter ( n "name" -- ) create , does> ( -- n ) 1 over +! @ ;
10 counter ticks
defer action  ' ticks is action

create bytes 200 allot
create reals 200 floats allot
create disguised  disguised negate ,
: ramp ( n -- ) 0 ?do i 3 * bytes i + c! loop ;
: shifted ( n -- ) 0 ?do bytes i + c@ 1 rshift bytes i + c! loop ;
: centred ( n -- n ) 0 swap 0 ?do bytes i + c@ 128 - + loop ;
: spread ( n -- ) ( F: r -- ) {: n f: r :} n 0 ?do i s>f r f* reals i floats + f! loop ;
: scale ( n -- ) ( F: r -- ) {: n f: r :} n 0 ?do reals i floats + dup f@ r f* f! loop ;
: alternate ( n -- ) ( F: -- r ) 0e 0 ?do reals i floats + f@ fdup f* fdup f* 1e f+ fsqrt fswap f- loop ;

: buffered ( n -- ) {: n | text[ 8 ] :} n text[ c! text[ 1 type ;
: classify ( n -- n ) case 0 of 5 endof 1 of 9 endof 2 of 4 endof 3 of 1 endof 4 of 8 endof 0 swap endcase ;

: main
  argc @ 199 + {: n :}
  n names .  action .  n ramp n shifted n centred .  n 0.5e spread n n s>f 1/f scale n alternate f.
  n 135 - buffered  n 197 - classify .  n s>f 0e f/ f.  n s>f 0e 0e f/ f+ f.  n ['] throw catch . drop cr ;

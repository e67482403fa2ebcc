\ A program that uses each part of the runtime, for tests of executables as a whole.

create table 1 , 2 , 3 ,
: peek ( addr -- x ) @ ;
: down ( n -- n ) dup 0< if exit then  dup 1+ recurse swap . ;
: mean {: f: a f: b :} a b f+ f2/ ;
: spill {: n | buffer[ 70000 ] :} n buffer[ 69999 + c!  buffer[ 69999 + argc @ 1- + c@ ;
code twice ( n -- 2n )
  ldr x0, [dsp]
  add x0, x0, x0
  str x0, [dsp]
  ret
end-code

: main ( -- )
  table argc @ cells + @ twice .  7 spill .  1e 4e mean f.
  argc @ ['] peek catch . drop  0 ['] down catch . drop
  3000000 allocate throw  dup 3000000 'x' fill  dup 2999999 + 1 type  free throw
  here 1000000 allot  s" moved" third 999995 + swap move  999995 + 5 type cr ;

\ Each primitive's machine code must agree with its compiled token, wherever its operands are.

create values 0 , 1 , 2 , -1 , -2 , 7 , 8 , 63 , 64 , 255 , 4095 , 4096 , -4096 , 65535 , 65536 , -65537 ,
  $ffffffff , $123456789abcdef , -1 1 rshift , 1 63 lshift ,
here values - cell / constant #values
: nth ( n -- x ) #values mod cells values + @ ;

\ They compile an operand: as a literal, in a register, as a register plus a constant, and in memory.
: literal-form ( n -- ) nth postpone literal ;
: register-form ( n -- ) #values mod cells values + postpone literal postpone @ ;
: sum-form ( n -- ) dup register-form  dup 1+ literal-form postpone -  1+ literal-form postpone + ;
: memory-form ( n -- ) literal-form postpone depth postpone drop ;
create forms ' literal-form , ' register-form , ' sum-form , ' memory-form ,
: operand, ( n form -- ) 3 and cells forms + perform ;

0 value a  0 value b  0 value form
create memory 40000 allot
: window ( -- addr ) memory b nth 32767 and + ;

: digest ( i*x -- x ) ( F: j*r -- )
  window 2@ begin depth 1 > while 31 * + repeat  begin fdepth while pad f! 31 * pad @ + repeat ;

\ After a THROW, what the items are is left open.
: outcome ( xt -- x ) catch ?dup if >r clearstacks r> else digest then ;

variable mistakes
: compare-calls {: xt xt: operands, -- :}
  :noname operands, xt compile, postpone ; outcome >r
  :noname operands, xt postpone literal postpone execute postpone ; outcome
  r> <> if xt >name name>string type space  1 mistakes +! then ;

: cells, ( -- ) a b + form operand,  a 3 * form 2/ operand,  a form operand,  b form 2 rshift operand, ;

: floats, ( -- )
  a 2 + literal-form postpone s>f  a register-form postpone s>f 4e postpone fliteral postpone f/
  b 5 = if nan postpone fliteral else b form operand, postpone s>f then  a form operand, ;

: fresh ( -- ) 16 0 do i 37 * window i + c! loop ;
: address, ( -- )
  postpone fresh  a form operand,  a 1+ literal-form  a literal-form postpone s>f postpone fdup
  memory postpone literal  form 1 and if postpone depth postpone drop then
  window memory - postpone literal postpone + ;

: try-pairs {: xt operands, -- :}
  #values 0 do
    #values i 3 mod do  j to a  i to b  form 5 + to form  xt operands, compare-calls  3 +loop  form 1+ to form
  loop ;

: check {: operands, -- mistakes :}
  mistakes off  begin parse-name dup while find-name name>interpret operands, try-pairs repeat 2drop  mistakes @ ;

T{ ' cells, check + - * and or xor lshift rshift arshift min max umin umax / mod /mod um* m* d+ within
-> 0 }T
T{ ' cells, check = <> < > <= >= u< u> u<= u>= 0= 0<> 0< 0> 0<= 0>= invert negate abs 1+ 1- 2* 2/ s>d d>s
-> 0 }T
T{ ' cells, check dup over third fourth swap rot -rot drop nip tuck 2dup 2drop 2swap 2over ?dup throw noop
-> 0 }T
T{ ' cells, check cells floats chars cell+ float+ char+ aligned th under+ bounds /string
-> 0 }T
T{ ' cells, check 2nip 2tuck cell- char- dfloats dfloat+ sfloats sfloat+ faligned m+ d= d0= d0<
-> 0 }T
T{ :noname cells, cells, ; check 2rot
-> 0 }T
T{ ' floats, check f+ f- f* f/ fnegate fabs fsqrt floor fround ftrunc s>f f>s f= f<> f< f> f<= f>= f0= f0< f0>
-> 0 }T
T{ ' floats, check fdup fover fthird fswap frot fdrop fnip ftuck f-rot f**2
-> 0 }T
T{ ' address, check @ c@ w@ l@ 2@ f@ z@ count uw@ ul@ df@
-> 0 }T
T{ ' address, check ! c! w! l! 2! +! f! f+! z! on off df!
-> 0 }T
T{ :noname address, a 3 and postpone literal ; check th@
-> 0 }T
T{ :noname address, a 1 and postpone literal ; check th!
-> 0 }T

\ The Floating-Point word set, and Gforth's words on floats. Results compare bit
\ for bit. testsuite/floats has the accuracy of the functions and of decimal text.

: nan? ( -- flag ) ( F: r -- ) fdup f<> ;

T{ 1e 1.E0 +1e+0 10e-1 -> 1e 1e 1e 1e }T
T{ 1e 2e fswap fover frot fdup -> 1e 2e 2e 2e }T
T{ 1e 2e ftuck fnip 3e f-rot -> 3e 2e 2e }T
T{ 1e 2e 3e fthird ffourth 1 fpick -> 1e 2e 3e 1e 1e 1e }T
T{ fdepth 1e 2e fdepth swap - fdrop fdrop -> 2 }T
: aside ( F: r1 r2 -- r3 ) f>r fr@ f* fr> f+ ;
T{ 2e 3e aside -> 9e }T

T{ 0.1e 0.2e f+  1e 3e f-  1.5e 4e f*  1e 8e f/ -> 0.30000000000000004e -2e 6e 0.125e }T
T{ 0e fnegate  -0e fabs  -0e 0e f+  -0e fsqrt -> -0e 0e 0e -0e }T
T{ 1e 0e f/  -1e 0e f/  0e 0e f/ nan?  -1e fsqrt nan? -> inf -inf true true }T
T{ 3e f2*  3e f2/  4e 1/f  3e f**2  2e 3 fm*  6e 4 fm/  6e 2 3 fm*/ -> 6e 1.5e 0.25e 9e 6e 1.5e 4e }T
T{ 1e 2e fmax  1e 2e fmin  3e -0e fcopysign -> 2e 1e -3e }T
T{ -7e 2e fmod  -7e 2e frem -> 1e -1e }T

\ A product is rounded before it is added, however the code is optimized.
: residue ( F: r1 r2 -- r3 ) fover fover f* fnegate f-rot f* f+ ;
T{ 0.1e 0.3e residue -> 0e }T

T{ -2.5e floor  -2.5e ftrunc  -0.4e ftrunc -> -3e -2e -0e }T
T{ 0.5e fround  1.5e fround  2.5e fround  -0.5e fround -> 0e 2e 2e -0e }T

: order ( -- < <= = <> >= > ) ( F: r1 r2 -- )
  {: f: a f: b :}  a b f<  a b f<=  a b f=  a b f<>  a b f>=  a b f> ;
T{ 1e 2e order -> true true false true false false }T
T{ 0e -0e order -> false true true false true false }T
T{ nan 1e order -> false false false true false false }T
T{ -0e f0<  -0e f0=  -1e f0<=  nan f0>=  nan f0<>  1e f0> -> false true true false true true }T
T{ 0e -0e 0e f~  1e 1e 0e f~  1e 1.5e 0.5e f~  1e 1.4e 0.5e f~ -> false true false true }T
T{ 100e 101e -0.01e f~  100e 103e -0.01e f~ -> true false }T

T{ -3 s>f  -3.9e f>s  1e30 f>s  nan f>s -> -3e -3 $7FFFFFFFFFFFFFFF 0 }T
T{ 0 1 d>f  -1. d>f  0 $8000000000000000 d>f -> 18446744073709551616e -1e -1.7014118346046923e38 }T
T{ -2.9e f>d  1e20 f>d  -1e20 f>d -> -2. 100000000000000000000. -100000000000000000000. }T
T{ inf f>d  -inf f>d -> -1 $7FFFFFFFFFFFFFFF 0 $8000000000000000 }T

fvariable place-for-one
2.5e fconstant two-and-a-half
1e fvalue level
: raise ( F: r -- ) level f+ to level ;
: root ( F: -- r ) [ 9e fsqrt ] fliteral ;
T{ two-and-a-half place-for-one f!  root place-for-one f+!  place-for-one df@ -> 5.5e }T
T{ 2e raise level -> 3e }T
T{ 0.1e place-for-one sf!  place-for-one sf@ -> 0.10000000149011612e }T
T{ 1e300 place-for-one sf!  place-for-one sf@ -> inf }T
T{ 3 floats 3 dfloats 3 sfloats  0 float+ 0 dfloat+ 0 sfloat+ -> 24 24 12 8 8 4 }T
T{ 9 faligned 9 dfaligned 9 sfaligned 8 faligned -> 16 16 12 8 }T
T{ falign here 1 allot sfalign here over -  1 allot dfalign here rot - -> 4 8 }T

0 sffield: >single ffield: >float' dffield: >double constant /record
T{ 0 >single 0 >float' 0 >double /record -> 0 8 16 24 }T

create xs 1e f, 2e f, 3e f,
create ys 4e f, 5e f, 6e f,
T{ xs float ys float 3 v* -> 32e }T
T{ 2e xs float ys 2 floats 2 faxpy  ys f@ ys 2 floats + f@ -> 6e 10e }T

T{ s" 1" >float  s" .5" >float  s" -2.d1" >float  s" 1+2" >float -> true true true true 1e 0.5e -20e 100e }T
T{ s" " >float  s"   " >float  s" 3E" >float -> true true true 0e 0e 3e }T
T{ s" ." >float  s" e" >float  s" 1 " >float  s"  1" >float  s" 1e1.0" >float  s" +" >float -> 0 0 0 0 0 0 }T
T{ s" 1,5" ',' >float1 -> true 1.5e }T
T{ s" 1e99999999999999999999" >float  s" 1e-99999999999999999999" >float -> true true inf 0e }T

create digits 20 allot
: digits= ( c-addr u -- flag ) digits over compare 0= ;
T{ -99.96e digits 3 represent  s" 100" digits= -> 3 true true true }T
T{ 0e digits 3 represent  s" 000" digits= -> 1 false true true }T
T{ inf digits 3 represent nip nip -> false }T
T{ precision  4 set-precision precision  swap set-precision -> 4 }T
T{ 3.14159e 7 2 1 f>str-rdp s"    3.14" compare -> 0 }T
T{ 1e10 7 2 1 f>str-rdp s" 1.00E10" compare -> 0 }T

\ Results that are exact, and the special cases of IEEE 754.
T{ 0e fexp  -inf fexp  inf fexp  710e fexp  -746e fexp  nan fexp nan? -> 1e 0e inf inf 0e true }T
T{ -0e fexpm1  -inf fexpm1  inf fexpm1  nan fexpm1 nan? -> -0e -1e inf true }T
T{ 0e falog  3e falog  22e falog  inf falog  -inf falog  1e308 falog  -1e308 falog -> 1e 1000e 1e22 inf 0e inf 0e }T
T{ 1e fln  0e fln  -0e fln  inf fln  -1e fln nan?  -inf fln nan? -> 0e -inf -inf inf true true }T
T{ 1e flog  1000e flog  1e22 flog  1e-5 flog -> 0e 3e 22e -5e }T
T{ -0e flnp1  -1e flnp1  inf flnp1  -2e flnp1 nan? -> -0e -inf inf true }T
T{ 2e 10e f**  -2e 3e f**  -2e -2e f**  9e 0.5e f**  10e 15e f**  2e -1074e f** -> 1024e -8e 0.25e 3e 1e15 5e-324 }T
T{ nan 0e f**  1e nan f**  -1e inf f**  -8e 0.5e f** nan? -> 1e 1e 1e true }T
T{ -0e -3e f**  -0e 3e f**  0e -0.5e f**  -inf 3e f**  -inf -2e f** -> -inf -0e inf -inf 0e }T
T{ 0.5e inf f**  2e inf f**  2e -inf f**  10e 1e308 f**  10e -1e308 f** -> 0e inf 0e inf 0e }T
T{ -0e fsin  0e fcos  -0e ftan  pi fsincos -> -0e 1e -0e 1.2246467991473532e-16 -1e }T
T{ inf fsin nan?  inf fcos nan?  -inf ftan nan?  nan fsin nan? -> true true true true }T
T{ 1e fasin  -1e facos  1e facos  inf fatan  -0e fatan -> pi f2/ pi 0e pi f2/ -0e }T
T{ 2e fasin nan?  -2e facos nan?  nan fatan nan? -> true true true }T
T{ 0e -0e fatan2  -0e -1e fatan2  -0e 0e fatan2  1e 0e fatan2 -> pi pi fnegate -0e pi f2/ }T
T{ inf inf fatan2  inf -inf fatan2  -1e inf fatan2  1e -inf fatan2 -> pi 4e f/ pi 0.75e f* -0e pi }T
T{ -0e fsinh  -inf fsinh  0e fcosh  -inf fcosh  -inf ftanh  -0e ftanh -> -0e -inf 1e inf -1e -0e }T
T{ nan fsinh nan?  nan fcosh nan?  nan ftanh nan?  nan fasinh nan? -> true true true true }T
T{ -inf fasinh  1e facosh  inf facosh  -1e fatanh  -0e fatanh -> -inf 0e inf -inf -0e }T
T{ 0.5e facosh nan?  2e fatanh nan? -> true true }T

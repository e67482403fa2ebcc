\ The object system that Gforth's manual describes as objects.fs: classes with
\ single inheritance, interfaces, selectors and instance variables.
\
\ An object's first cell holds its class. Each selector has a number of its own,
\ and each class a table from those numbers to methods, so a selector of an
\ interface costs no more than one of a class.

variable current-interface

get-current  wordlist >order definitions

0
field: class>methods
field: class>#methods
field: class>parent
field: class>private     \ the word list of its instance variables and protected words
2field: class>instance   \ alignment and size
constant /class

variable #selectors
variable public-wordlist  \ the compilation word list before PROTECTED, or 0
variable receiver

: not-understood ( object -- ) true abort" the class of this object has no method for the selector" ;

: method-slot {: number class -- addr :}
  class class>#methods @ {: old :}
  number old >= if
    class class>methods @ number 1+ cells resize throw class class>methods !
    number 1+ class class>#methods !
    number 1+ old do ['] not-understood class class>methods @ i th! loop
  then
  class class>methods @ number th ;

: method-of {: number class -- xt :}
  number class class>#methods @ u< if class class>methods @ number th@ else ['] not-understood then ;

: inherit {: from class -- :}
  from class>#methods @ 0 ?do
    i from method-of dup ['] not-understood = if drop else i class method-slot ! then
  loop ;

: new-class {: parent -- class :}
  align here {: class :}  /class allot  class /class erase
  parent class class>parent !  wordlist class class>private !
  parent if parent class inherit  parent class>instance 2@ else cell% then
  class class>instance 2!  class ;

: selector-number ( xt -- number ) >body @ ;

: instance-field ( align1 offset1 align size "name" -- align2 offset2 )
  {: alignment size :} alignment naligned
  get-current >r current-interface @ class>private @ set-current  create dup ,  r> set-current
  size + swap alignment max swap ;

set-current

: class->map ( class -- map ) class>methods @ ;
: class-inst-size ( class -- addr ) class>instance ;

: class>order ( class -- ) dup class>parent @ ?dup if recurse then class>private @ >order ;
: class-previous ( class -- ) begin ?dup while previous class>parent @ repeat ;

: protected ( -- )
  public-wordlist @ 0= if get-current public-wordlist ! then
  current-interface @ class>private @ set-current ;

: public ( -- ) public-wordlist @ ?dup if set-current public-wordlist off then ;

: methods ( class -- ) dup current-interface ! class>order ;
: end-methods ( -- ) public current-interface @ class-previous ;

: class ( parent -- align offset ) new-class dup methods class>instance 2@ ;

: end-class-noname ( align offset -- class )
  end-methods current-interface @ dup >r class>instance 2! r> ;

: end-class ( align offset "name" -- ) end-class-noname constant ;

: interface ( -- ) 0 new-class current-interface ! ;
: end-interface-noname ( -- interface ) current-interface @ ;
: end-interface ( "name" -- ) end-interface-noname constant ;
: implementation ( interface -- ) current-interface @ inherit ;

: class-override! ( xt selector class -- ) swap selector-number swap method-slot ! ;
: overrides ( xt "selector" -- ) ' current-interface @ class-override! ;

: selector ( "name" -- )
  create #selectors @ ,  1 #selectors +!
  does> ( i*x object -- j*x ) @ over @ method-of execute ;

: method ( xt "name" -- ) #selectors @ current-interface @ method-slot !  selector ;

: <bind> ( class selector -- xt ) selector-number swap method-of ;
: bind' ( "class" "selector" -- xt ) ' execute ' <bind> ;
: bind ( i*x "class" "selector" -- j*x ) bind' execute ;
: [bind] ( "class" "selector" -- ) bind' compile, ; immediate
: current' ( "selector" -- xt ) current-interface @ ' <bind> ;
: [current] ( "selector" -- ) current' compile, ; immediate
: [parent] ( "selector" -- ) current-interface @ class>parent @ ' <bind> compile, ; immediate

: this ( -- object ) receiver @ ;
: to-this ( object -- ) receiver ! ;

: m: ( -- xt colon-sys ) :noname ]] this >r to-this [[ ;
: :m ( "name" -- colon-sys ) : ]] this >r to-this [[ ;
: exitm ( -- ) ]] r> to-this exit [[ ; immediate
: ;m ( colon-sys -- ) ]] r> to-this ; [[ ; immediate

: catch ( i*x xt -- j*x 0 | i*x n ) this {: receiver :} catch  receiver to-this ;

: inst-var ( align1 offset1 align size "name" -- align2 offset2 )
  instance-field does> ( -- addr ) @ this + ;

: inst-value ( align1 offset1 "name" -- align2 offset2 )
  cell% instance-field does> ( -- x ) @ this + @ ;

: <to-inst> ( x xt -- ) >body @ this + ! ;
: [to-inst] ( "name" -- ) ' >body @ ]] literal this + ! [[ ; immediate

0 class
  :noname ( object -- ) drop ; method construct
  :noname ( object -- ) ." object:" dup . ." class:" @ . ; method print
end-class object

: init-object ( i*x class object -- )
  {: class object :} object class class>instance 2@ nip erase  class object !  object construct ;

: xt-new ( i*x class xt -- object )
  {: class allocator :} class class>instance 2@ allocator execute {: object :}
  class object init-object  object ;

: heap-new ( i*x class -- object ) ['] %alloc xt-new ;
: dict-new ( i*x class -- object ) ['] %allot xt-new ;

previous

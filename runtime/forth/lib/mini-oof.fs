\ The small object system that Gforth's manual describes as mini-oof.fs.
\
\ A class is a row of cells: the size of an instance, the size of the class, and
\ its methods. An object's first cell holds its class.

create object  cell , 2 cells ,

: class ( parent -- parent class-size object-size ) dup cell+ @ over @ ;
: var ( class-size offset1 size "name" -- class-size offset2 ) +field ;

: method {: offset object-size -- offset2 object-size :}
  create offset ,  offset cell+ object-size
  does> {: object body :} object  object @ body @ + perform ;

: end-class {: parent class-size object-size -- :}
  create object-size , class-size ,
  class-size 2 cells ?do
    i parent cell+ @ < if parent i + @ else ['] noop then ,
  cell +loop ;

: >vt ( class "method" -- addr ) ' >body @ + ;
: bind ( class "method" -- xt ) >vt @ ;
: defines ( xt class "method" -- ) >vt ! ;
: :: ( class "method" -- ) bind compile, ;
: new {: class -- object :} align here  class @ allot  class over ! ;

\ Gforth's words for parsing and compiling.

variable warnings  warnings on

: parse-word ( "name" -- c-addr u ) parse-name ;
: name ( "name" -- c-addr u ) parse-name ;
: comp' ( "name" -- x xt ) parse-name find-name dup 0= -13 and throw name>compile ;
: [comp'] ( "name" -- ) comp' postpone 2literal ; immediate
: postpone, ( x xt -- ) swap postpone literal compile, ;
: lit, ( x -- ) postpone literal ;
: 2lit, ( x1 x2 -- ) postpone 2literal ;
: flit, ( F: r -- ) postpone fliteral ;
: slit, ( c-addr u -- ) postpone sliteral ;
: ]]l ( "text" -- ) postpone lit, postpone ]] ; immediate
: aliteral ( addr -- ) postpone literal ; immediate
: [is] ( "name" -- ) postpone is ; immediate
synonym what's action-of
: defers ( "name" -- ) ' defer@ compile, ; immediate
: ?exit ( -- ) postpone if postpone exit postpone then ; immediate
: ?leave ( -- ) postpone if postpone leave postpone then ; immediate
: ?dup-if ( -- orig ) postpone ?dup postpone if ; immediate
: ?dup-0=-if ( -- orig ) postpone ?dup postpone 0= postpone if ; immediate
:noname (parse-escaped) type ;  :noname postpone s\" postpone type ;  interpret/compile: .\"
: \g ( "text" -- ) postpone \ ; immediate
: \\\ ( "text" -- ) postpone \ begin refill 0= until ; immediate
: [ifdef] ( "name" -- ) postpone [defined] postpone [if] ; immediate
: [ifundef] ( "name" -- ) postpone [undefined] postpone [if] ; immediate
: [endif] ( -- ) ; immediate
synonym needs require

: tib ( -- c-addr ) source drop ;
: #tib ( -- a-addr ) (source) cell+ ;

: string-parse {: key n -- c-addr u :}
  unparsed 2dup key n search if nip - dup n + else 2drop dup then >in +! ;

: but ( orig1 orig2 -- orig2 orig1 ) 1 cs-roll ; compiling
: yet ( dest -- dest dest ) 0 cs-pick ; compiling
: execute-exit ( -- ) ]] execute exit [[ ; compiling
: restrict ( -- ) compile-only ;

: :is ( "name" -- )
  ' {: deferred :} :noname deferred defer! ;

internal

: keep-items ( x1 ... xn n m -- ) ( F: r1 ... rm -- )
  {: n m :} n , m ,  n 0 ?do , loop  m 0 ?do f, loop ;

: kept-items ( body -- x1 ... xn ) ( F: -- r1 ... rm )
  dup 2@ {: body m n :}
  n 0 ?do body n i - 1+ th@ loop  m 0 ?do body n m + i - 1+ th f@ loop ;

external

: const-does> ( -- ) ]] create keep-items does> kept-items [[ ; compiling

\ A check that a definition leaves the stack as deep as it found it.
variable csp
: !csp ( -- ) depth csp ! ;
: ?csp ( -- ) depth csp @ <> -22 and throw ;

\ These are advice to Gforth's compiler, which this one does without.
: assume-live ( orig -- orig ) ; immediate
: unreachable ( -- ) ; immediate
: addressable: ( -- ) ;
: set-optimizer ( xt -- ) drop ;

\ The code between these compiles the body of the word.
: inline: ( "name" -- xt colon-sys ) parse-name save-mem :noname ;
: ;inline {: addr u xt -- :} postpone ;  addr u nextname : xt execute postpone ; ; compiling

\ The folders in which included files are looked for. There is one such path.
0 constant fpath
: also-path ( c-addr u path -- ) drop (add-include-folder) ;
: path+ ( path "folder" -- ) parse-name rot also-path ;
: fpath+ ( "folder" -- ) fpath path+ ;

\ A generator of recursive-descent parsers for LL(1) grammars, with the
\ interface of Gray. A syntax expression is a tree of nodes; PARSER compiles one
\ definition for each nonterminal that it reaches. Conflicts are not reported:
\ the first alternative that can start with the next token is taken.
\
\   (( digit ++ (( plus || minus )) {{ ." sign" }} )) <- signed
\   signed parser read-signed

\ Sets of tokens, as rows of bits

get-current  wordlist >order definitions

0 value /set
0 value empty-set

: member>bit ( u set -- mask c-addr ) over 3 rshift + 1 rot 7 and lshift swap ;
: new-set ( -- set ) align here /set allot  dup /set erase ;

dup set-current

: max-member ( u -- ) 64 / 1+ cells to /set  new-set to empty-set ;
: empty ( -- set ) empty-set ;
: copy-set ( set1 -- set2 ) new-set tuck /set move ;
: add-member ( u set -- ) member>bit cset ;
: singleton ( u -- set ) new-set tuck add-member ;
: member? {: set u -- flag :} u /set 8 * u< if u set member>bit c@ and 0<> else false then ;

: binary-set-operation {: set1 set2 xt -- set :}
  new-set /set 0 do set1 i + @ set2 i + @ xt execute over i + ! cell +loop ;

: union ( set1 set2 -- set ) ['] or binary-set-operation ;
: intersection ( set1 set2 -- set ) ['] and binary-set-operation ;
: disjoint? {: set1 set2 -- flag :} 0 /set 0 do set1 i + @ set2 i + @ and or cell +loop 0= ;
: subset? {: set1 set2 -- flag :} 0 /set 0 do set1 i + @ set2 i + @ invert and or cell +loop 0= ;

: apply-to-members {: set xt -- :} /set 8 * 0 do set i member? if i xt execute then loop ;

\ Holds the token of a word ( set -- flag ) that tells whether the next token is in set.
variable test-vector

\ Nodes

definitions

0
field: node>kind
field: node>a      \ the first operand; a terminal's set; an action's token; a nonterminal's rule
field: node>b      \ the second operand; a terminal's check; a nonterminal's compiled code
field: node>first  \ the tokens that it can start with, once known
field: node>empty  \ whether it can match no input
field: node>seen   \ a walk is inside it, or has compiled it
constant /node

0 constant a-terminal   1 constant an-action      2 constant a-sequence
3 constant a-choice     4 constant an-option      5 constant a-repetition
6 constant at-least-one 7 constant a-nonterminal

: node {: a b kind -- node :} align here  kind , a , b , 0 , 0 , 0 , ;
: operands ( node -- a b ) dup node>a @ swap node>b @ ;

: rule-of ( nonterminal -- node ) node>a @ dup 0= abort" a nonterminal has no rule" ;

: starters {: node -- set empty? :}
  node node>first @ 0= if
    node node>empty @ abort" the grammar is left-recursive"
    node node>empty on
    node node>kind @ case
      a-terminal of node node>a @ false endof
      an-action of empty true endof
      a-sequence of
        node node>a @ recurse if node node>b @ recurse >r union r> else false then
      endof
      a-choice of node node>a @ recurse node node>b @ recurse rot or >r union r> endof
      at-least-one of node node>a @ recurse endof
      a-nonterminal of node rule-of recurse endof
      node node>a @ recurse drop true rot
    endcase
    node node>empty !  node node>first !
  then
  node node>first @ node node>empty @ ;

\ Data space cannot be taken inside a definition, so the sets are worked out first.
: prepare {: node -- :}
  node starters 2drop
  node node>kind @ dup a-sequence a-nonterminal within if node node>a @ recurse then
  a-sequence an-option within if node node>b @ recurse then ;

: compile-test ( node -- ) starters drop postpone literal test-vector @ compile, ;

: compile-call {: node -- :}
  node node>b @ ?dup if compile, else node node>b ]] literal perform [[ then ;

: generate {: node -- :}
  node operands {: a b :}
  node node>kind @ case
    a-terminal of node compile-test b compile, endof
    an-action of a compile, endof
    a-sequence of a recurse b recurse endof
    a-choice of
      a starters nip if b a else a b then {: tested other :}
      tested compile-test postpone if tested recurse postpone else other recurse postpone then
    endof
    an-option of a compile-test postpone if a recurse postpone then endof
    a-repetition of postpone begin a compile-test postpone while a recurse postpone repeat endof
    at-least-one of postpone begin a recurse a compile-test ]] 0= until [[ endof
    node compile-call
  endcase ;

: generate-rules {: node -- :}
  node node>kind @ {: kind :}
  kind a-nonterminal = if
    node node>seen @ if exit then  node node>seen on
    node rule-of dup recurse prepare
    :noname node rule-of generate postpone ; node node>b !
  then
  kind a-sequence a-nonterminal within if node node>a @ recurse then
  kind a-sequence an-option within if node node>b @ recurse then ;

: combine ( 0 node1 ... nodeN kind -- node )
  {: kind :} begin over while kind node repeat nip ;

set-current

\ Syntax expressions

: make-terminal ( set xt -- node ) a-terminal node ;
: terminal ( set xt "name" -- ) make-terminal constant ;
: eps ( -- node ) ['] noop 0 an-action node ;
: concat ( node1 node2 -- node ) a-sequence node ;
: alt ( node1 node2 -- node ) a-choice node ;
: ?? ( node1 -- node2 ) 0 an-option node ;
: ** ( node1 -- node2 ) 0 a-repetition node ;
: ++ ( node1 -- node2 ) 0 at-least-one node ;
: {{ ( -- xt colon-sys ) :noname ;
: }} ( xt colon-sys -- node ) postpone ; 0 an-action node ; immediate
: nonterminal ( "name" -- ) 0 0 a-nonterminal node constant ;
: rule ( node nonterminal -- ) node>a ! ;
: <- ( node "name" -- ) 0 a-nonterminal node constant ;
: (- ( -- 0 ) 0 ;
: -) ( 0 node1 ... nodeN -- node ) dup if a-sequence combine else drop eps then ;
: (| ( -- 0 ) 0 ;
: |) ( 0 node1 ... nodeN -- node ) a-choice combine ;
: (( ( -- 0 0 ) (| (- ;
: || ( 0 node1 ... nodeN -- node 0 ) -) (- ;
: )) ( 0 i*node 0 j*node -- node ) -) |) ;

: parser {: node -- :} node generate-rules  node prepare  : node generate postpone ; ;

previous

\ The operations of threaded code, and the words that write their branches in RUN-THREAD.
\
\ Threaded code is a row of cells, each with an operation in its low byte and a signed operand above.

internal

variable #operations
: new-operation ( -- op ) #operations @ dup 255 > abort" too many operations"  1 #operations +! ;
: operation: ( "name" -- ) new-operation constant ;

operation: op-invalid
operation: op-literal
operation: op-call          \ the threaded code of a token
operation: op-exit
operation: op-jump-zero
operation: op-jump
operation: op-loop
operation: op-native        \ executes a token
operation: op-local         \ pushes the address of a local
operation: op-execute
operation: op-+loop
operation: op-wide          \ a literal in the next cell
operation: op-float
operation: op-frame         \ the next cell holds the address of the epilogues
operation: op-zeroed-frame
operation: op-unframe       \ and exits
operation: op-leave-caller
operation: op-twin          \ executes a token with a return address on the return stack
operation: op-halt
operation: op-skip          \ jumps over the code of a definition inside this one

\ These are only in code that is to be translated to machine code, where nothing is fused.
operation: op-template      \ a primitive
operation: op-join          \ a label; its record follows

create halt-code op-halt ,
create exit-code op-exit ,

\ The second byte of a token's flags holds the operation that stands for it, or 0.
: token>operation ( xt -- c-addr ) token>flags 1+ ;
op-exit ' exit token>operation c!
op-execute ' execute token>operation c!

\ For each operation, a table gives one that also does the work of a neighbour, or 0.
: operation-table ( "name" -- ) create 256 allot does> ( op -- c-addr ) + ;

operation-table after-literal
operation-table after-local
operation-table after-local-fetch
operation-table after-fetch      \ from a literal address
operation-table after-index
operation-table before-jump-zero  \ the jump stays, and holds the target

\ This one tells which mean the same in a caller: they neither jump nor use the return stack or the frame.
operation-table movable
true op-literal movable c!

\ These stand for code of RUN-THREAD, in which IP is already past the instruction.
: operand ( -- n ) s" ip cell - @ 8 arshift" evaluate ; immediate
: next-cell ( -- addr ) s" ip dup cell+ to ip" evaluate ; immediate
: out-of-reach ( -- ) s" -4001 (throw)" evaluate ; immediate

\ Its code takes a count, and throws unless so many items of the return stack are within reach.
: reach ( -- ) s" cells (rp@) + floor u> if out-of-reach then" evaluate ; immediate

\ Compiles a branch that runs xt between the code in two strings.
: branch, {: xt before u1 after u2 -- op :}
  new-operation {: op :}
  op postpone literal postpone of  before u1 evaluate  xt compile,  after u2 evaluate  postpone endof  op ;

: next-token ( "name" -- xt|0 ) parse-name dup if find-name name>interpret else nip then ;

\ The words below take the rest of their line, and give each word there a branch.

: inlined: ( "names" -- )
  begin next-token {: xt :} xt while
    xt 0 0 0 0 branch,  dup xt token>operation c!  xt compile-only? 0= swap movable c!
  repeat ; immediate

\ These are for words that use the top item of the return stack, or the top two or three.
: reaching {: before u -- :} begin next-token {: xt :} xt while xt before u 0 0 branch, xt token>operation c! repeat ;
: reaching-1: ( "names" -- ) s" 1 reach" reaching ; immediate
: reaching-2: ( "names" -- ) s" 2 reach" reaching ; immediate
: reaching-3: ( "names" -- ) s" 3 reach" reaching ; immediate

: jump-text ( -- c-addr u ) s" if ip cell+ else ip @ 8 arshift then to ip" ;

: tested: ( "names" -- )
  begin next-token {: xt :} xt while
    xt 0 0 jump-text branch,  xt token>operation c@ before-jump-zero c!
  repeat ; immediate

\ A comparison gets a second branch, for when a jump follows.
: fused {: xt: table before u movable? -- :}
  begin next-token {: xt :} xt while
    xt token>operation c@ {: plain :}
    xt before u 0 0 branch, {: op :}
    op plain table c!  movable? op movable c!
    plain before-jump-zero c@ if xt before u jump-text branch, op before-jump-zero c! then
  repeat ;

: after-literal: ( "names" -- ) ['] after-literal s" operand" true fused ; immediate
: after-fetch: ( "names" -- ) ['] after-fetch s" operand @" true fused ; immediate
: after-local: ( "names" -- ) ['] after-local s" frame operand +" false fused ; immediate
: after-local-fetch: ( "names" -- ) ['] after-local-fetch s" frame operand + @" false fused ; immediate
: after-index: ( "names" -- ) ['] after-index s" 1 reach i" false fused ; immediate

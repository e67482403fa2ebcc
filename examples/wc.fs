\ Counts lines, words and bytes, as wc does, in the files named or else in standard input.
\
\   forthc run examples/wc.fs -- README.md LICENSE

begin-structure counts
  field: #lines
  field: #words
  field: #bytes
end-structure

create this  counts allot
create total counts allot

65536 constant /buffer
create buffer /buffer allot

: blank? ( char -- flag ) dup bl =  swap 9 14 within  or ;

\ A word may lie across two buffers, so the caller keeps "in a word?" between them.
: tally {: inside? addr u | lines words -- inside? :}
  addr u bounds ?do
    i c@ #lf = if  1 +to lines  then
    i c@ blank? if  false  else  inside? 0= if 1 +to words then  true  then  to inside?
  loop
  lines this #lines +!  words this #words +!  u this #bytes +!
  inside? ;

: count-file {: file -- :}
  this counts erase
  false begin  buffer /buffer file read-file throw  ?dup while  buffer swap tally  repeat drop
  counts 0 do  this i + @  total i + +!  cell +loop ;

: .counts ( addr -- ) counts bounds do  i @ 7 .r space  cell +loop ;

variable failed

: complain ( addr u -- )
  s" wc: cannot read " stderr write-file throw  stderr write-line throw  failed on ;

: report {: name u -- :}
  name u r/o open-file if  drop name u complain exit  then {: file :}
  file ['] count-file catch if  drop name u complain  else  this .counts name u type cr  then
  file close-file throw ;

: main ( -- )
  argc @ 1 = if  stdin count-file  this .counts cr  then
  argc @ 1 ?do  i arg report  loop
  argc @ 2 > if  total .counts ." total" cr  then
  failed @ if  1 (bye)  then ;

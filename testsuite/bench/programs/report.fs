\ A long table of numbers and bars. EMIT, TYPE and number output.
: bar ( n -- )  0 ?do [char] # emit loop ;
: money ( u -- )  0 <# # # [char] . hold #s #> type ;
: row ( n -- )  dup 6 .r  ."  squared is " dup dup * .  dup 37 * money space  31 and bar cr ;
: main ( -- )  20000 0 do i row loop ;
main

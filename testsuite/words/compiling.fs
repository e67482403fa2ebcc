\ Gforth's words for parsing, compiling and looking at the dictionary.

: to-dashes ( "text--" -- u ) s" --" string-parse nip ;
T{ to-dashes a-b c-- 7 -> 5 7 }T

: pair ( a b "name" -- ) ( F: r -- ) 2 1 const-does> 1+ ;
1 2 3e pair p
T{ p -> 1 3 3e }T

defer later  :is later 4 ;
T{ later -> 4 }T

inline: twice ( n -- 2n ) ]] dup + [[ ;inline
T{ 4 twice  5 ' twice execute -> 8 10 }T

: plus, ( n -- ) ]]l + [[ ;
: add5 ( n1 -- n2 ) [ 5 plus, ] ;
: both ( -- d u ) [ 7. 2lit, s" abc" slit, ] nip ;
T{ 1 add5 both -> 6 7. 3 }T

: last-of ( xt -- ) execute-exit 99 ;
T{ ' later last-of -> 4 }T

: unbalanced ( -- x ) !csp 1 ?csp ;
T{ !csp ?csp ' unbalanced catch -> -22 }T

(field) back -8 ,
T{ 24 back -> 16 }T

: named ( "name" -- ) create 0 , does> ( -- c-addr u ) body> >name name>string ;
named Alpha
T{ last @ name>string s" Alpha" str= -> true }T
T{ alpha s" Alpha" str= -> true }T
T{ s" if" find-name compile-only?  s" dup" sfind -> true ' dup -1 }T

vocabulary small
in small : one 1 ;
in small : two 2 ;
: small-list ( -- wid ) ['] small >body @ ;
: values ( wid -- i*x ) wordlist-id begin @ dup while dup name>int execute swap repeat drop ;
T{ small-list values -> 2 1 }T
in small : three 3 ;
T{ small-list values  wordlist values -> 3 2 1 }T
T{ [defined] three -> false }T

cs-vocabulary exact
in exact : Up ;
T{ s" Up" ' exact >body @ find-name-in 0<>  s" up" ' exact >body @ find-name-in -> true 0 }T

get-current environment-wordlist set-current  42 constant the-answer  set-current
T{ s" the-answer" environment?  s" max-char" environment?  s" core" environment?  s" x" environment? -> 42 true 255 true true true false }T
T{ also environment max-n max-ud previous -> -1 1 rshift -1. }T
T{ tib #tib @ -> source }T

\ As in Gforth, what ALIGN and a definition skip is blank.
create odd 1 c, align 2 c, : after-odd ;
T{ odd 1+ c@  odd 9 + c@ -> bl bl }T

: doubling ( "text" -- n ) interpret 2* ;
T{ doubling 1 2 +
  -> 6 }T

T{ what's later -> ' later defer@ }T
: reset-later ( -- xt ) what's later  ['] noop [is] later ;
T{ reset-later execute later -> 4 }T

T{ parse-word abc nip name de nip \g a comment
  -> 3 2 }T
T{ comp' dup  comp' if -> ' dup ' compile,  s" if" find-name name>comp }T
: twin, ( -- ) [ comp' dup postpone, ] ;
: tripled ( n -- 3n ) [ twin, ] [ [undefined] nothing lit, ] and 3 * nip ;
: dup-semantics ( -- x xt ) [comp'] dup ;
: literals ( -- x ) ( F: -- r ) [ 2e flit, 3 ] aliteral ;
T{ 2 tripled dup-semantics literals -> 6 comp' dup 3 2e }T

: or-one ( n -- n|1 ) ?dup-0=-if 1 then ;
: successor ( n -- n+1|0 ) ?dup-if 1+ else 0 then ;
T{ 0 or-one 5 or-one 0 successor 5 successor -> 1 5 0 6 }T

: crossed ( a b -- n ) if if 1 exit but then drop 2 exit unreachable then 3 ;
T{ 1 1 crossed 1 0 crossed 0 1 crossed -> 1 2 3 }T
: odd-part ( n -- odd ) begin 2/ dup 1 and yet until [ cs-drop ] ;
T{ 24 odd-part -> 3 }T

: answer-to ( n "name" -- ) create , [: @ 1+ ;] set-does> ;
41 answer-to everything  ' drop set-optimizer
T{ everything  lastxt latestnt -> 42  ' everything dup }T
T{ ' everything xt>name ' everything >head ' everything look -> latest latest latest true }T
T{ latest name>link name>string s" answer-to" str= -> true }T
: inside-only ; restrict
T{ latest compile-only? latest immediate? -> true false }T
T{ latest ' .name $tmp s" inside-only " str=  small-list ' .voc $tmp s" small " str= -> true true }T
T{ small-list ' wordlist-words $tmp s\" \nthree two one " str= -> true }T

cs-wordlist constant private
private in-wordlist : hidden 5 ;
T{ private >order context @ hidden previous -> private 5 }T
T{ also assembler context @ editor context @ previous <> -> true }T

\\\
The rest of the file is a comment.

\ The String word set, and Gforth's words on strings.

create buf 200 allot
create model 200 allot
: buf! ( c-addr u -- ) buf swap move ;
: buf= ( c-addr u -- flag ) buf over str= ;

T{ s" ab  " -trailing nip  s"   " -trailing nip  s" " -trailing nip -> 2 0 0 }T
T{ s" abcd" buf! buf 1+ 2 blank s" a  d" buf= -> true }T

\ CMOVE and CMOVE> against their definitions, at every overlap.
: number ( addr -- ) 200 0 do i over i + c! loop drop ;
: slow-cmove {: from dest u -- :} u 0 ?do from i + c@ dest i + c! loop ;
: slow-cmove> {: from dest u -- :} u 0 ?do from u + i - 1- c@ dest u + i - 1- c! loop ;
: differences {: xt: quick xt: slow -- n :}
  0 40 0 do 90 10 do
    buf number  buf 50 + buf i + j quick
    model number  model 50 + model i + j slow
    buf 200 model 200 str= 0= -
  loop loop ;
T{ ' cmove ' slow-cmove differences -> 0 }T
T{ ' cmove> ' slow-cmove> differences -> 0 }T

: found ( c-addr1 u1 c-addr2 u2 -- u flag ) search rot drop ;
T{ s" abcabd" s" abd" found -> 3 true }T
T{ s" aaab" s" aab" found -> 3 true }T
T{ s" axc abc" s" abc" found -> 3 true }T
T{ s" abc" s" abc" found -> 3 true }T
T{ s" abc" s" c" found -> 1 true }T
T{ s" abc" s" " found -> 3 true }T
T{ s" abc" s" abcd" found -> 3 false }T
T{ s" abcd" 1- s" cd" found -> 3 false }T
T{ s" " s" a" found -> 0 false }T

T{ s" hello" 'l' scan nip  s" hello" 'z' scan nip -> 3 0 }T
T{ s"   a " bl skip nip  s"   " bl skip nip -> 2 0 }T
T{ s" a/b/c" '/' scan-back nip  s" abc" '/' scan-back nip -> 4 0 }T
T{ s" /usr/a.fs" basename s" a.fs" str=  s" /usr/a.fs" dirname s" /usr/" str= -> true true }T
T{ s" abc" s" ab" string-prefix?  s" ab" s" abc" string-prefix? -> true false }T
T{ s" abc" s" bc" string-suffix?  s" bc" s" abc" string-suffix? -> true false }T
T{ s" ab" s" b" str<  s" b" s" b" str< -> true false }T
T{ s" aB" s" Ab" capscompare  s" a" s" B" capscompare  s" ab" s" A" capscompare -> 0 -1 1 }T
T{ s" a" s" AB" capscompare  s" c" s" B" capscompare -> -1 1 }T
T{ s" xxAbx" s" aB" capssearch rot drop -> 3 true }T
T{ s" key=val" '=' $split s" val" str= -rot s" key" str= -> true true }T
T{ s" key" '=' $split nosplit? >r nip rot drop r> -> 3 0 true }T
T{ s" abc" 5 safe/string nip -> 0 }T
T{ s" abcdef" buf! s" XY" buf 6 insert s" XYabcd" buf= -> true }T
T{ s" abcdef" buf! buf 6 2 delete s" cdef  " buf= -> true }T
T{ s" ab" s" cd" s+ s" e" append s" abcde" str= -> true }T
T{ s\" abc\zdef" drop cstring>sstring nip -> 3 }T

: gives ( c-addr1 u1 c-addr2 u2 -- n flag ) 2>r buf 20 substitute -rot 2r> str= ;
T{ s" world" s" who" replaces  s" " s" none" replaces -> }T
T{ s" hi %who%%none%!" s" hi world!" gives -> 2 true }T
T{ s" %WHO%" s" world" gives -> 1 true }T
T{ s" 5%% of %what% %" s" 5% of %what% %" gives -> 0 true }T
T{ s" %who%" s" who" replaces  s" <%who%>" s" <%who%>" gives -> 1 true }T
T{ s" abcd" buf 3 substitute nip nip -> -78 }T
T{ buf 4 buf 20 substitute nip nip -> -78 }T
T{ s" a%b" buf unescape s" a%%b" str= -> true }T

T{ s" abC" s" ABd" drop capscomp  s" ABC" s" ab" capsstring-prefix? -> -1 true }T

\ The Extended-Character word set.

create buf 16 allot
: text ( -- xc-addr u ) s" aé€😀" ;
: round-trip ( xchar -- size1 size2 xchar ) buf xc!+ buf -  buf xc@+ swap buf - swap ;

T{ $7f xc-size $80 xc-size $7ff xc-size $800 xc-size $ffff xc-size $10000 xc-size -> 1 2 2 3 3 4 }T
T{ 0 round-trip  $80 round-trip  $20ac round-trip -> 1 1 0  2 2 $80  3 3 $20ac }T
T{ $10ffff round-trip -> 4 4 $10ffff }T
T{ text drop xc@+ swap xc@+ swap xc@+ swap xc@ -> 'a' $e9 $20ac $1f600 }T
T{ text + xchar- xchar- xchar+ xc@ -> $1f600 }T
T{ text +x/string x-size  text +x/string +x/string nip  text x\string- nip -> 2 7 6 }T
T{ text -trailing-garbage nip  text 1- -trailing-garbage nip  text drop 2 -trailing-garbage nip -> 10 6 1 }T
T{ $20ac buf 3 xc!+? -> buf 3 + 0 true }T
T{ $20ac buf 2 xc!+? -> buf 2 false }T
T{ 'a' xc-width $301 xc-width $606d xc-width text x-width -> 1 0 2 5 }T
T{ 0. <# $20ac xhold #s #> s" 0€" str= -> true }T
T{ here $20ac xc, here over - swap xc@ align -> 3 $20ac }T
T{ s\" \xc3a" drop ' xc@ catch nip  s\" \x80" drop ' xc@ catch nip -> -77 -77 }T

T{ s" €a" xc@+? rot drop -> 1 $20ac }T
T{ s\" \xe2\x82" xc@+? rot drop  s\" \xffa" xc@+? rot drop -> 0 invalid-char 1 invalid-char }T

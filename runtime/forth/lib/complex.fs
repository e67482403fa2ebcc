\ The complex words are always there, but for these, whose short names programs like to have.

: re ( F: re im -- re ) real ;
: im ( F: re im -- im ) imag ;
: x+ ( F: re1 im r -- re2 im ) 0e z+ ;
: x- ( F: re1 im r -- re2 im ) 0e z- ;
: zr- ( F: a b c d -- re im ) zswap z- ;
: zacot ( F: a b -- re im ) 1/z zatan ;
: zacoth ( F: a b -- re im ) 1/z zatanh ;

\ Faults that random programs have shown, each cut down to a few words.

variable zero   \ always 0, which the optimizer cannot prove
: opaque ( x -- x ) zero @ xor ;
depth dup 1+ * 1 and zero !

\ CATCH of a word that takes no float and leaves one, above a float that was in a register.
: float-or-throw ( n -- ) ( F: -- r ) throw 2e ;
: above-a-float ( F: -- r1 r2 ) 1e 0 opaque ['] float-or-throw catch if drop 3e then ;
T{ above-a-float -> 1e 2e }T

\ Two loops that can be unrolled, where the first makes the limit of the second.
: loop-makes-limit ( n1 -- n2 ) 0 swap 0 do drop i 3 * loop  0 swap 0 do i + 2* loop ;
T{ 2 opaque loop-makes-limit  5 opaque loop-makes-limit  6 opaque loop-makes-limit -> 8 8166 65504 }T

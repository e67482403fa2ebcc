\ The Block word set, but for LOAD.

: name ( -- c-addr u ) s" words-block-test.tmp" ;
: mark ( char u -- ) buffer 1024 rot fill update ;
: size ( -- u ) name slurp-file nip ;

T{ name delete-file drop name open-blocks -> }T
T{ 3 block 1024 -trailing nip -> 0 }T
T{ 3 block 3 buffer =  3 block 4 block = -> true false }T

T{ 'a' 1 mark 1 updated? size -> true 0 }T
T{ save-buffers 1 updated? size -> false 2048 }T
T{ 'b' 1 mark empty-buffers 1 block c@ -> 'a' }T
T{ 'c' 1 block c! flush 1 block c@ -> 'a' }T

\ With more blocks than buffers, the oldest is saved to make room.
: mark-many ( -- ) 100 0 do i i mark loop ;
: unmarked ( -- n ) 0 100 0 do i block 1023 + c@ i <> - loop ;
T{ mark-many unmarked flush unmarked -> 0 0 }T

T{ -1 ' block catch nip -> -35 }T
T{ flush ' update catch -> -35 }T
T{ name delete-file -> 0 }T

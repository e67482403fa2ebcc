\ Including files: those that the compiler has put into the executable, and those on disk.

internal

: start-file ( name u id -- ) (source-id) !  input input>name 2!  input input>line# off ;
: start-open-file ( fid -- ) dup input input>file !  dup (file-name) keep-string rot start-file ;
: start-text ( text u name u -- ) (source-file) start-file  input input>text 2! ;

:runtime include-file ( i*x fid -- j*x ) [: start-open-file interpret-lines ;] nested ;
:runtime execute-parsing-file ( i*x fid xt -- j*x ) [: swap start-open-file execute ;] nested ;

\ Notes that a file is included, and says whether to read it.
: stamp-file {: stamp once? -- flag :}
  stamp stamp>names @ if once? 0= else (#names) @ stamp stamp>names !  true then ;

\ The compiler makes a list of the files that it has included, or that the source seems to include.
0
field: known>next
field: known>stamp
2field: known>from  \ the file that names it
2field: known>name  \ as it is written there
2field: known>path
2field: known>text  \ 0 0 if the executable does not hold it
drop

variable (known-files)
variable (library-files)  \ the built-in ones

\ Files in two folders may mean different files by one name, so the current file's meaning comes first.
: find-known {: addr u list | found -- known|0 :}
  list begin @ dup while
    dup known>name 2@ addr u str= if
      dup known>from 2@ sourcefilename str= if exit then  found 0= if dup to found then
    then
  repeat drop found ;

\ A file on disk is known by its device, its inode and the end of its name, since inodes are reused.
: disk-stamp {: fid | stat[ 128 ] -- stamp :}
  fid file>fd @ stat[ 80 linux2 drop
  fid (file-name) basename {: name u :}
  (stamps) begin @ dup while
    dup stamp>inode 2@ stat[ 2@ d= if dup stamp>name 2@ name u str= if exit then then
  repeat drop
  /stamp store-area claim {: stamp :}
  stat[ 2@ stamp stamp>inode 2!  name u keep-string stamp stamp>name 2!
  (stamps) @ stamp stamp>next !  stamp (stamps) !  stamp ;

variable include-folders

:runtime (add-include-folder) ( c-addr u -- ) s" /" s+ 2dup include-folders $+[]!  drop free throw ;

: open-in ( folder u1 name u2 -- fid|0 ) s+ over >r r/o open-file  r> free drop  0= and ;

\ A file is looked for beside the one that names it, in the working directory, and in FPATH.
: open-source {: addr u -- fid ior :}
  addr u first-char dup '/' <> swap '~' <> and if sourcefilename dirname addr u open-in ?dup if 0 exit then then
  addr u r/o open-file {: fid ior :}
  ior 0= if fid 0 exit then
  include-folders $[]# 0 ?do i include-folders $[]@ addr u open-in ?dup if 0 unloop exit then loop
  0 ior ;

: include-known ( i*x known -- j*x ) [: dup known>text 2@ rot known>path 2@ start-text interpret-lines ;] nested ;

: include-built-in {: addr u once? ior -- :}
  addr u (library-files) find-known {: known :}
  known 0= if addr u ior fail-on then
  known known>stamp @ once? stamp-file if known include-known then ;

\ The executable's copy of a file is out of date if the program has written another.
: current-copy? {: known -- flag :}
  known known>text 2@ drop 0<> dup if drop known known>path 2@ known known>text 2@ (file-differs?) 0= then ;

\ With the hash of a file's name, less its folder, this is the key of the assumption that it has not been included.
3 constant file-key

: include-named {: addr u once? -- :}
  addr u basename hash-name file-key + assumed? if (upset) on then
  addr u (known-files) find-known {: known :}
  known if
    known known>stamp @ once? stamp-file 0= if exit then
    known current-copy? if known include-known exit then
    false to once?
  then
  addr u open-source {: fid ior :}
  ior if addr u once? ior include-built-in exit then
  fid disk-stamp once? stamp-file if fid include-file else fid close-file throw then ; noinline

:runtime included ( i*x c-addr u -- j*x ) false include-named ;
:runtime required ( i*x c-addr u -- j*x ) true include-named ;
:runtime include ( i*x "name" -- j*x ) need-name included ;
:runtime require ( i*x "name" -- j*x ) need-name required ;

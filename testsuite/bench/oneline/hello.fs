\ The least that a program costs.
: main ( -- )  ." Hello, world!" cr ;
main

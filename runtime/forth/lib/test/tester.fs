\ The tester under its older names, { ... -> ... }.

require test/ttester.fs

: { ( -- ) T{ ;
: } ( i*x -- ) }T ;

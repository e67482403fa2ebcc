\ Walk the calendar a day at a time. VARIABLEs, flags, and division by constants.
variable year  variable month  variable day
create lengths  31 c, 28 c, 31 c, 30 c, 31 c, 30 c, 31 c, 31 c, 30 c, 31 c, 30 c, 31 c,
: leap? ( -- flag )  year @ 4 mod 0=  year @ 100 mod 0<> and  year @ 400 mod 0= or ;
: month-length ( -- n )  lengths month @ + 1- c@  month @ 2 = if leap? - then ;
: tomorrow ( -- )
  1 day +!  day @ month-length > if
    1 day !  1 month +!  month @ 12 > if 1 month !  1 year +! then
  then ;
: weekday ( -- n )
  month @ 3 < if month @ 12 + year @ 1- else month @ year @ then
  dup 4 / over + over 100 / - swap 400 / +
  swap 1+ 13 * 5 / +  day @ + 7 mod ;
: digit-sum ( u -- n )  0 swap begin dup while 10 /mod -rot + swap repeat drop ;
: main ( -- )
  1600 year !  1 month !  1 day !
  0 600000 0 do  weekday 6 = if year @ digit-sum + then  tomorrow  loop
  . year @ . cr ;
main

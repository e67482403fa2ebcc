\ Clocks, sleeping and the calendar.

internal

: now {: | time[ 16 ] -- seconds ns :} 0 time[ sys-clock-gettime drop  time[ 2@ swap ;
: timeval>us ( addr -- u ) 2@ 1000000 * + ;

external

: ntime ( -- d ) now swap 1000000000 * + 0 ;
: utime ( -- d ) now 1000 / swap 1000000 * + 0 ;

: cputime {: | usage[ 144 ] -- duser dsystem :}
  usage[ sys-getrusage drop  usage[ timeval>us 0  usage[ 16 + timeval>us 0 ;

: ns ( d -- ) flush-output 1000000000 um/mod swap sys-sleep ;
: ms ( u -- ) 0 max 1000000 um* ns ;

internal

\ Days count from 1970-01-01. Years start in March here, which puts the leap
\ day last; 153 days are five months, and 146097 days are 400 years.

86400 constant seconds/day
719468 constant days-before-1970

: year>days {: year -- days :} year 365 * year 4 / + year 100 / - year 400 / + ;

: date>days {: day month year -- days :}
  month 3 - 12 /mod year + year>days  swap 153 * 2 + 5 / +  day + 1- days-before-1970 - ;

: days>date ( days -- day month year )
  days-before-1970 + {: days :}
  days 400 * 146097 / 1+  begin dup year>days days > while 1- repeat {: year :}
  days year year>days -  dup 5 * 2 + 153 / {: month :}
  month 153 * 2 + 5 / - 1+  month 2 + 12 /mod swap 1+ swap year + ;

\ Time zone rules as POSIX writes them: CET-1CEST,M3.5.0,M10.5.0/3

: at-digit? ( c-addr u -- flag ) first-char '0' - 10 u< ;

: take-number ( c-addr1 u1 -- c-addr2 u2 n )
  0 >r begin 2dup at-digit? while over c@ '0' - r> 10 * + >r 1 /string repeat r> ;

: skip-zone-name ( c-addr1 u1 -- c-addr2 u2 )
  '<' skip-char? if '>' scan 1 safe/string exit then
  begin 2dup first-char toupper 'A' - 26 u< while 1 /string repeat ;

: take-time ( c-addr1 u1 -- c-addr2 u2 seconds )
  '+' skip-char? drop  '-' skip-char? 1 or {: direction | seconds :}
  3 0 do take-number seconds 60 * + to seconds  ':' skip-char? drop loop
  seconds direction * ;

\ Week 5 is the last. 1970-01-01 was a Thursday.
: weekday>days {: month week weekday year -- days :}
  1 month year date>days  weekday over 4 + - 7 mod +  week 1- 7 * +
  dup 1 month 1+ year date>days >= 7 and - ;

: take-change ( c-addr1 u1 year -- c-addr2 u2 local-seconds )
  {: year :} ',' skip-char? drop
  'M' skip-char? if
    take-number >r 1 safe/string take-number >r 1 safe/string take-number
    r> r> swap rot year weekday>days
  else
    'J' skip-char? >r take-number r> if
      dup 59 > if 59 - 3 else 1 then  \ these days never count February 29
    else 1+ 1 then year date>days
  then seconds/day * >r
  '/' skip-char? if take-time else 7200 then r> + ;

: rule-offset ( time c-addr u -- seconds-east )
  skip-zone-name take-time negate {: time addr u winter :}
  addr u skip-zone-name dup u = if 2drop winter exit then
  2dup first-char dup ',' = swap 0= or if winter 3600 + else take-time negate then {: summer :}
  dup 0= if 2drop s" ,M3.2.0,M11.1.0" then
  time winter + seconds/day / days>date nip nip {: year :}
  year take-change winter - {: start :}
  year take-change summer - nip nip {: end :}
  time start end within if summer else winter then ;

\ Zone files, in the TZif format of RFC 8536: a header and data with times of 4
\ bytes, the same with times of 8 bytes, and a rule for all later times.

$10000 constant /zone-file
create zone-file /zone-file allot volatile

: big-endian@ ( addr u -- n )
  over c@ $7f > -rot bounds do 8 lshift i c@ or loop ;

: zone-count ( header n -- u ) 4 * + 20 + 4 big-endian@ $ffff and ;
: #transitions ( header -- u ) 3 zone-count ;

: skip-zone-data {: header width -- addr :}
  header 44 +  header 0 zone-count +  header 1 zone-count +  header 2 zone-count width 4 + * +
  header #transitions width 1+ * +  header 4 zone-count 6 * +  header 5 zone-count + ;

: zone-file-offset {: time size -- seconds-east :}
  zone-file size + {: end :}
  zone-file 4 skip-zone-data {: header :}
  header 44 + end u> if 0 exit then
  header 8 skip-zone-data 1+ {: rule :}
  rule end u>= if 0 exit then
  header 44 + header #transitions {: times n :}
  0 n 0 ?do times i 8 * + 8 big-endian@ time <= - loop {: passed :}
  passed n = rule c@ 10 <> and if time rule end over - 1- rule-offset exit then
  passed if times n 8 * + passed + 1- c@ else 0 then
  6 * times + n 9 * + 4 big-endian@ ;

\ Gives the size of the file, or 0 if it is not a zone file.
: read-zone-file ( path -- u )
  0 0 sys-open dup 0< if drop 0 exit then
  dup zone-file /zone-file sys-read 0 max  swap sys-close drop
  zone-file over s" TZif" string-prefix? and ;

: zone-path {: addr u -- path :}
  addr c@ '/' = if addr u >first-path exit then
  0 s" /usr/share/zoneinfo/" first-path +path addr u first-path +path
  first-path + 0 swap c!  first-path ;

: zone-offset {: time -- seconds-east :}
  s" TZ" getenv over 0= if 2drop s" /etc/localtime" then ':' skip {: addr u :}
  u 0= if 0 exit then
  addr u zone-path read-zone-file
  ?dup if time swap zone-file-offset else time addr u rule-offset then ;

: local-time ( time -- second minute hour day month year )
  dup zone-offset +  60 /mod 60 /mod 24 /mod days>date ;

external

: time&date ( -- second minute hour day month year ) now drop local-time ;

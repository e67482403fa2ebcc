: gcd {: a b -- n :}
  begin b while  a b mod  b to a  to b  repeat a ;

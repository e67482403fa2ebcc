: sum ( addr n -- x )
  0 -rot cells bounds ?do  i @ +  cell +loop ;

\ The object systems objects.fs and mini-oof.fs.

require objects.fs

interface  selector area ( object -- n )  end-interface shape

object class
  shape implementation
  cell% inst-var side
  m: ( n -- ) side ! ;m overrides construct
  m: ( -- n ) side @ dup * ;m overrides area
end-class square

square class
  inst-value depth#
  m: ( n depth -- ) [to-inst] depth#  this [parent] construct ;m overrides construct
  m: ( -- n ) this area depth# * ;m method volume
end-class prism

T{ 3 square heap-new area -> 9 }T
T{ 3 5 prism dict-new dup area swap volume -> 9 45 }T
T{ 3 square heap-new ' volume catch nip -> -2 }T
T{ [defined] side -> false }T

require mini-oof.fs

object class  cell var legs  method speak  end-class animal
animal class  end-class bird
:noname legs @ ; animal defines speak
:noname [ animal :: speak ] negate ; bird defines speak
T{ animal new 4 over legs ! speak  bird new 2 over legs ! speak -> 4 -2 }T

: lerp <: f: a f: b f: t -- f: r :>
  b a f- t f* a f+ to r ;

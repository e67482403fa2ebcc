\ The complex words are always there; this file is for programs that REQUIRE it.

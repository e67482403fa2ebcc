\ SEED, RND and RANDOM are always there; this file is for programs that REQUIRE it.

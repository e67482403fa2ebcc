\ Complex numbers, and the random numbers of random.fs.

: near ( -- flag ) ( F: a b c d -- )  zover z- |z| f-rot |z| 1e-15 f* f<= ;

zvariable slot
T{ 1e 2e slot z!  3e 4e slot z+!  slot z@  slot f@ -> 4e 6e 4e }T
T{ 2 complex'  0 complex+ -> 32 16 }T
T{ 1e 2e 3e 4e zswap zover zdrop zdup -> 3e 4e 1e 2e 1e 2e }T
T{ 1e 2e 3e 4e 5e 6e zrot 2 zpick -> 3e 4e 5e 6e 1e 2e 3e 4e }T
T{ 1e 2e real  1e 2e imag  0e -0e z0=  0e 1e z0= -> 1e 2e true false }T

T{ 1e 2e 3e 5e z+  1e 2e 3e 5e z- -> 4e 7e -2e -3e }T
T{ 1e 2e 3e 4e z*  -5e 10e 3e 4e z/ -> -5e 10e 1e 2e }T
T{ 1e 2e znegate  1e 2e zconj  1e 2e z*i  1e 2e z/i -> -1e -2e 1e -2e -2e 1e 2e -1e }T
T{ 1e 2e 3e zscale  0e 2e 1/z  3e 4e zsqabs  3e 4e |z| -> 3e 6e 0e -0.5e 25e 5e }T

\ No intermediate square leaves the range.
T{ 1e300 1e300 1e300 1e300 z/  1e-300 0e 0e 1e-300 z/ -> 1e 0e 0e -1e }T
T{ 3e300 4e300 |z| 0e 5e300 0e near  3e-320 4e-320 |z| -> true 5e-320 }T

\ The sign of a zero chooses the side of a branch cut.
T{ -4e 0e zsqrt  -4e -0e zsqrt  3e 4e zsqrt  0e 0e zsqrt -> 0e 2e 0e -2e 2e 1e 0e 0e }T
T{ -1e 0e zln  -1e -0e zln -> 0e pi 0e pi fnegate }T
T{ 0e 2e >polar  2e 0e polar> -> 2e pi f2/ 2e 0e }T
T{ 0e 0e 0e 0e z**  0e 0e 2e 0e z** -> 1e 0e 0e 0e }T

T{ 0.5e -1.25e zexp 0.5198786860084937e -1.5646111274988195e near -> true }T
T{ 0.5e -1.25e zln 0.2973535538733464e -1.1902899496825317e near -> true }T
T{ 0.5e -1.25e zsin 0.9053586344209573e -1.4058162504314684e near -> true }T
T{ 0.5e -1.25e zcos 1.6572478640539148e 0.7680009178735728e near -> true }T
T{ 0.5e -1.25e ztan 0.1261085664842344e -0.906724804319431e near -> true }T
T{ 0.5e -1.25e zsinh 0.16431300276137265e -1.0700996973668526e near -> true }T
T{ 0.5e -1.25e zcosh 0.355565683247121e -0.49451143013196674e near -> true }T
T{ 0.5e -1.25e ztanh 1.5839635482844239e -0.8066346988510739e near -> true }T
T{ 0.5e -1.25e zasin 0.30798137157211863e -1.0855765577207785e near -> true }T
T{ 0.5e -1.25e zacos 1.262814955222778e 1.0855765577207785e near -> true }T
T{ 0.5e -1.25e zatan 1.1265564408348223e -0.708303336014054e near -> true }T
T{ 0.5e -1.25e zasinh 0.8988936293694824e -1.0611857724687428e near -> true }T
T{ 0.5e -1.25e zacosh 1.0855765577207785e -1.262814955222778e near -> true }T
T{ 0.5e -1.25e zatanh 0.1858945085467093e -0.9425141129396175e near -> true }T
T{ 0.5e -1.25e 2e 1e z** -2.921953121667691e -5.194090304070756e near -> true }T

T{ 1 seed! rnd 1000 random 1000 random -> 272958470 4 172 }T

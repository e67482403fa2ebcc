#include <stdio.h>
typedef unsigned long cell;
typedef unsigned __int128 pair;
cell limbs[1000];
long limb_count;
static cell mod_mul(cell a, cell b, cell m) { return (pair)a * b % m; }
static cell power(cell x, cell e, cell m) {
	cell result = 1;
	for (; e; e >>= 1) {
		if (e & 1) result = mod_mul(result, x, m);
		x = mod_mul(x, x, m);
	}
	return result;
}
static void scale(cell u) {
	cell carry = 0;
	for (long i = 0; i < limb_count; i++) {
		pair p = (pair)u * limbs[i] + carry;
		limbs[i] = p, carry = p >> 64;
	}
	if (carry) limbs[limb_count++] = carry;
}
int main(void) {
	long primes = 0;
	for (cell first = (1UL << 61) + 1, n = first; n < first + 8000; n += 2) primes += power(2, n - 1, n) == 1;
	limbs[0] = limb_count = 1;
	for (cell i = 2; i <= 5000; i++) scale(i);
	pair sum = 0;
	for (long i = 0; i < limb_count; i++) sum += limbs[i];
	printf("%ld %lu %lu \n", primes, (cell)(sum >> 64), (cell)sum);
}

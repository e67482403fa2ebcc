#include <stdio.h>
enum { N = 60000 };
long items[N];
static void trade(long i, long j) { long t = items[i]; items[i] = items[j]; items[j] = t; }
static void sift(long end, long root) {
	for (long child; (child = 2 * root + 1) < end; root = child) {
		if (child + 1 < end && items[child] < items[child + 1]) child++;
		if (items[root] >= items[child]) return;
		trade(root, child);
	}
}
static long gcd(long a, long b) {
	while (b) { long t = a % b; a = b; b = t; }
	return a;
}
int main(void) {
	for (long i = 0, x = 1; i < N; i++) items[i] = x = (x * 1103515245 + 12345) & 0x7fffffff;
	for (long i = N / 2 - 1; i >= 0; i--) sift(N, i);
	for (long i = N - 1; i >= 1; i--) trade(0, i), sift(i, 0);
	long sum = 0;
	for (long i = 1; i < N; i++) sum = (sum * 31 + gcd(items[i], items[i - 1])) & 0xffffff;
	printf("%ld \n", sum);
}

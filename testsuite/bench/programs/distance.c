#include <stdio.h>
enum { SIZE = 4000 };
unsigned char text[SIZE];
long row[301];
static long min(long a, long b) { return a < b ? a : b; }
static long distance(unsigned char *a, long m, unsigned char *b, long n) {
	for (long j = 0; j <= n; j++) row[j] = j;
	for (long i = 0; i < m; i++) {
		long letter = a[i], diagonal = row[0], left = row[0] = i + 1;
		for (long j = 0; j < n; j++) {
			long above = row[j + 1];
			left = min(min(b[j] == letter ? diagonal : diagonal + 1, above + 1), left + 1);
			row[j + 1] = left;
			diagonal = above;
		}
	}
	return row[n];
}
int main(void) {
	for (long i = 0; i < SIZE; i++) text[i] = (i * i * i >> 5 & 3) + 'a';
	long sum = 0;
	for (long i = 0; i < 40; i++) sum += distance(text + i * 90, 300 - i, text + i * 7, 260 + i);
	printf("%ld \n", sum);
}

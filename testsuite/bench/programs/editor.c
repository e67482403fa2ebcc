#define _GNU_SOURCE
#include <stdio.h>
#include <string.h>
enum { SIZE = 65536 };
char text[SIZE], copy[SIZE];
static long lines(char *p, char *end) {
	long n = 0;
	for (; (p = memchr(p, '\n', end - p)); p++) n++;
	return n;
}
static long matches(char *p, char *end, char *key, long length) {
	long n = 0;
	for (; (p = memmem(p, end - p, key, length)); p++) n++;
	return n;
}
static void edit(long at) {
	memcpy(copy, text, SIZE);
	memmove(copy + at + 40, copy + at, SIZE - at - 40);
	memset(copy + at, 'h', 40);
}
int main(void) {
	for (long i = 0; i < SIZE; i++) {
		long c = i * i * i >> 9 & 63;
		text[i] = c ? (c & 15) + 'a' : '\n';
	}
	long sum = 0;
	for (long i = 0; i < 100; i++) {
		edit(i * 600);
		int order = memcmp(copy, text, SIZE);
		sum += (order > 0) - (order < 0) + lines(copy, copy + SIZE) + matches(copy, copy + SIZE, text + i * 600, 6);
	}
	printf("%ld \n", sum);
}

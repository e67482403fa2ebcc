#include <stdio.h>
int main(void) {
	for (long n = 0; n < 20000; n++) {
		printf("%6ld squared is %ld %ld.%02ld ", n, n * n, n * 37 / 100, n * 37 % 100);
		for (long i = 0; i < (n & 31); i++) putchar('#');
		putchar('\n');
	}
}

#include <stdio.h>
long year = 1600, month = 1, day = 1;
unsigned char lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
static int leap(void) { return (year % 4 == 0 && year % 100 != 0) || year % 400 == 0; }
static long month_length(void) { return lengths[month - 1] + (month == 2 && leap()); }
static void tomorrow(void) {
	if (++day > month_length()) {
		day = 1;
		if (++month > 12) month = 1, year++;
	}
}
static long weekday(void) {
	long m = month < 3 ? month + 12 : month, y = month < 3 ? year - 1 : year;
	return (y + y / 4 - y / 100 + y / 400 + (m + 1) * 13 / 5 + day) % 7;
}
static long digit_sum(long u) {
	long sum = 0;
	for (; u; u /= 10) sum += u % 10;
	return sum;
}
int main(void) {
	long sum = 0;
	for (long i = 0; i < 600000; i++, tomorrow())
		if (weekday() == 6) sum += digit_sum(year);
	printf("%ld %ld \n", sum, year);
}

#include <setjmp.h>
#include <stdio.h>
#include <string.h>
enum { SYNTAX_ERROR = 1, ZERO_DIVISOR };
static jmp_buf handler;
const char *cursor;
char line[64];
long errors, total;
static int take(char c) { return *cursor == c ? cursor++, 1 : 0; }
static void expect(char c) { if (!take(c)) longjmp(handler, SYNTAX_ERROR); }
static int at_numeral(void) { return *cursor >= '0' && *cursor <= '9'; }
static long numeral(void) {
	if (!at_numeral()) longjmp(handler, SYNTAX_ERROR);
	long n = 0;
	while (at_numeral()) n = n * 10 + *cursor++ - '0';
	return n;
}
static long expression(void);
static long factor(void) {
	if (!take('(')) return numeral();
	long n = expression();
	expect(')');
	return n;
}
static long term(void) {
	for (long n = factor();;)
		if (take('*')) n = n * factor() & 0xffffff;
		else if (take('/')) {
			long divisor = factor();
			if (!divisor) longjmp(handler, ZERO_DIVISOR);
			n /= divisor;
		} else return n;
}
static long expression(void) {
	long n = term();
	while (take('+')) n += term();
	return n;
}
static void calculate(void) {
	switch (setjmp(handler)) {
	case SYNTAX_ERROR: errors += SYNTAX_ERROR; return;
	case ZERO_DIVISOR: errors += ZERO_DIVISOR; return;
	}
	cursor = line;
	long n = expression();
	expect(';');
	total += n;
}
int main(void) {
	static const char model[] = "(12+345)*6/(7+8*(90+1))+23*(4+56/7)+890/1;";
	for (long i = 0; i < 60000; i++) {
		memcpy(line, model, sizeof model - 1);
		line[(i >> 4 & 31) + 9] = "0123456789+*/()0"[i & 15];
		calculate();
	}
	printf("%ld %ld \n", total, errors);
}

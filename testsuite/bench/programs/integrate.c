#include <math.h>
#include <stdio.h>
double width;
static double curve(double x) { return (x * (x * 0.5 - 2) + 3) / (x * x + 1); }
static double panel(double x) { return curve(x) + curve(x + width * 0.5) * 4 + curve(x + width); }
static double integral(long n, double b) {
	width = b / n;
	double sum = 0;
	for (long i = 0; i < n; i++) sum += panel(i * width);
	return sum * width / 6;
}
static double cube_root(double a) {
	double x = 1;
	do x = (a / (x * x) + x * 2) / 3;
	while (!(fabs(a - x * (x * x)) < 1e-6));
	return x;
}
int main(void) {
	double sum = integral(600000, 10);
	for (long i = 1; i < 60000; i++) sum += cube_root(i);
	printf("%ld \n", (long)(sum * 1e6));
}

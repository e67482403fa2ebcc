#include <stdio.h>
enum { N = 1000 };
struct shape { struct class *class; long width, height; } shapes[N];
struct class { long (*area)(struct shape *); void (*grow)(long, struct shape *); };
static long square_area(struct shape *s) { return s->width * s->width; }
static long box_area(struct shape *s) { return s->width * s->height; }
static long wedge_area(struct shape *s) { return box_area(s) >> 1; }
static void widen(long n, struct shape *s) { s->width += n; }
static void enlarge(long n, struct shape *s) { s->width += n, s->height += n; }
struct class classes[] = {{square_area, widen}, {box_area, enlarge}, {wedge_area, enlarge}};
static long fold(long x, long (*step)(long, struct shape *)) {
	for (struct shape *s = shapes; s < shapes + N; s++) x = step(x, s);
	return x;
}
static long add_area(long x, struct shape *s) { return x + s->class->area(s); }
static long max_area(long x, struct shape *s) { long a = s->class->area(s); return a > x ? a : x; }
static long grow_by(long n, struct shape *s) { s->class->grow(n, s); return n; }
int main(void) {
	for (long i = 0; i < N; i++) shapes[i] = (struct shape){classes + (i * i >> 2) % 3, i & 15, i & 7};
	long x = 0;
	for (long i = 0; i < 600; i++) {
		x = fold(x, add_area);
		x += fold(0, max_area);
		fold(i & 3, grow_by);
	}
	printf("%ld \n", x);
}

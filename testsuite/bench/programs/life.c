#include <stdio.h>
enum { SIDE = 64, AREA = SIDE * SIDE };
unsigned char first_grid[AREA], second_grid[AREA], *old = first_grid, *new = second_grid;
static long spot(long x, long y) { return (y & (SIDE - 1)) * SIDE + (x & (SIDE - 1)); }
static long alive(long x, long y) { return old[spot(x, y)]; }
static long trio(long x, long y) { return alive(x - 1, y) + alive(x + 1, y) + alive(x, y); }
static long fate(long x, long y) {
	long crowd = trio(x, y - 1) + trio(x, y + 1) + trio(x, y);
	return crowd == 3 ? 1 : crowd == 4 ? alive(x, y) : 0;
}
static void generation(void) {
	for (long y = 0; y < SIDE; y++)
		for (long x = 0; x < SIDE; x++) new[spot(x, y)] = fate(x, y);
	unsigned char *t = old;
	old = new, new = t;
}
int main(void) {
	for (long i = 0; i < AREA; i++) old[i] = ((i * i * i >> 7) ^ (i >> 3)) & 1;
	long total = 0;
	for (int round = 0; round < 150; round++) {
		generation();
		for (long i = 0; i < AREA; i++) total += old[i];
	}
	printf("%ld \n", total);
}

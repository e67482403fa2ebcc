#include <math.h>
#include <stdio.h>
enum { N = 8 };
struct body { double x, y, vx, vy, mass; } bodies[N];
static const double dt = 0.001;
static void kick(struct body *b, double dx, double dy, double k) { b->vy += dy * k, b->vx += dx * k; }
static void attract(struct body *a, struct body *b) {
	double dx = a->x - b->x, dy = a->y - b->y, square = dx * dx + dy * dy + 0.01;
	double k = dt / (square * sqrt(square));
	kick(b, dx, dy, a->mass * k);
	kick(a, dx, dy, -(b->mass * k));
}
static void step(void) {
	for (long j = 1; j < N; j++)
		for (long i = 0; i < j; i++) attract(bodies + j, bodies + i);
	for (long i = 0; i < N; i++) bodies[i].x += bodies[i].vx * dt, bodies[i].y += bodies[i].vy * dt;
}
int main(void) {
	for (long i = 0; i < N; i++) bodies[i] = (struct body){i, i * i & 7, 0, i & 3, i + 1};
	for (int i = 0; i < 30000; i++) step();
	double spread = 0;
	for (long i = 0; i < N; i++) spread = spread + fabs(bodies[i].x) + fabs(bodies[i].y);
	printf("%ld \n", (long)(spread * 1e6));
}

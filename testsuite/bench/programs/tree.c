#include <stdio.h>
#include <stdlib.h>
struct node { struct node *left, *right; long key; } *root;
long seed;
static long next_random(void) { return seed = (seed * 1103515245 + 12345) & 0x7fffffff; }
static void insert(long key) {
	struct node **link = &root;
	while (*link) link = key < (*link)->key ? &(*link)->left : &(*link)->right;
	if (!(*link = malloc(sizeof **link))) abort();
	**link = (struct node){0, 0, key};
}
static long height(struct node *n) {
	if (!n) return 0;
	long left = height(n->left), right = height(n->right);
	return (left > right ? left : right) + 1;
}
static long checksum(long x, struct node *n) {
	return n ? checksum((checksum(x, n->left) * 31 + n->key) & 0xffffff, n->right) : x;
}
static void release(struct node *n) {
	if (n) release(n->left), release(n->right), free(n);
}
int main(void) {
	long x = 0;
	for (int round = 0; round < 30; round++) {
		root = 0;
		for (int i = 0; i < 5000; i++) insert(next_random());
		x = checksum(x, root) + height(root);
		release(root);
	}
	printf("%ld \n", x);
}

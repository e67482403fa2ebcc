#include <stdio.h>
#include <string.h>
enum { SIZE = 200000, BUCKETS = 16384 };
char text[SIZE];
long seed, entry_count;
struct entry { struct entry *link; long tally, length; const char *key; } entries[SIZE / 2], *buckets[BUCKETS];
static long next_random(void) { return (seed = (seed * 1103515245 + 12345) & 0x7fffffff) >> 16; }
static struct entry *entry(const char *word, long n) {
	unsigned long hash = 5381;
	for (long i = 0; i < n; i++) hash = hash * 33 + word[i];
	struct entry **bucket = buckets + hash % BUCKETS;
	for (struct entry *e = *bucket; e; e = e->link)
		if (e->length == n && !memcmp(e->key, word, n)) return e;
	entries[entry_count] = (struct entry){*bucket, 0, n, word};
	return *bucket = entries + entry_count++;
}
static void count_words(const char *p, const char *end) {
	for (;;) {
		while (p < end && *p == ' ') p++;
		const char *word = p;
		while (p < end && *p != ' ') p++;
		if (p == word) return;
		entry(word, p - word)->tally++;
	}
}
int main(void) {
	for (long i = 0; i < SIZE; i++) {
		long r = next_random();
		text[i] = r & 3 ? (r >> 2 & 3) + 'a' : ' ';
	}
	for (int i = 0; i < 8; i++) count_words(text, text + SIZE);
	printf("%ld ", entry_count);
	printf("%ld \n", entry("abc", 3)->tally);
}

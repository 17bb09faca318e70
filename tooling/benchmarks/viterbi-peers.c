// Decodes 171, 133 with libfec or VOLK, from 3-bit .s8 symbols to a bit a byte. Neither has a
// sliding traceback, so the file is taken as terminated blocks of a size that stays in the cache.
// usage: viterbi-peers libfec|volk STEPS IN OUT
#include <fec.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <volk/volk.h>

enum { tail = 6, states = 64 };
static int polynomials[2] = {0x4f, 0x6d};

static void *aligned(size_t bytes) { return volk_malloc(bytes, volk_get_alignment()); }

static void with_libfec(uint8_t *symbols, int steps, uint8_t *bits) {
  static void *decoder;
  static uint8_t *packed;
  if (!decoder) {
    set_viterbi27_polynomial(polynomials);
    decoder = create_viterbi27(steps);
    packed = malloc(steps);
  }
  init_viterbi27(decoder, 0);
  update_viterbi27_blk(decoder, symbols, steps);
  chainback_viterbi27(decoder, packed, steps - tail, 0);
  for (int i = 0; i < steps - tail; i++) bits[i] = packed[i / 8] >> (7 - i % 8) & 1;
}

static void with_volk(uint8_t *symbols, int steps, uint8_t *bits) {
  static uint8_t *metrics, *expected;
  static uint64_t *decisions;
  if (!metrics) {
    metrics = aligned(2 * states);
    expected = aligned(states);
    decisions = aligned(8 * steps);
    for (int i = 0; i < states; i++) {
      expected[i] = __builtin_parity(2 * (i % 32) & polynomials[i / 32]) ? 255 : 0;
    }
  }
  memset(metrics, 63, states);
  metrics[0] = 0;
  memset(decisions, 0, 8 * steps);
  volk_8u_x4_conv_k7_r2_8u(metrics + states, metrics, symbols, (uint8_t *)decisions, steps - tail,
                           tail, expected);
  for (int step = steps - 1, state = 0; step >= 0; step--) {
    bits[step] = state & 1;
    state = state >> 1 | (decisions[step] >> state & 1) << (tail - 1);
  }
}

int main(int count, char **given) {
  if (count != 5) return 2;
  int steps = atoi(given[2]);
  FILE *input = fopen(given[3], "rb"), *output = fopen(given[4], "wb");
  uint8_t *symbols = aligned(2 * steps), *bits = calloc(steps, 1);
  while (fread(symbols, 2, steps, input) == (size_t)steps) {
    // From a sure 0 at 16 to a sure 1 at 240.
    for (int i = 0; i < 2 * steps; i++) symbols[i] = 112 - 32 * symbols[i];
    (strcmp(given[1], "volk") == 0 ? with_volk : with_libfec)(symbols, steps, bits);
    fwrite(bits, 1, steps, output);
  }
  return fclose(output);
}

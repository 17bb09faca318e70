// MPFR as IEEE single precision: float-peer OPERATION A_FILE B_FILE RESULT_FILE COUNT.
// Prints the processor seconds of the arithmetic, without the conversions to and from MPFR.
#include <mpfr.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CHUNK = 4096 };

static int root(mpfr_ptr result, mpfr_srcptr a, mpfr_srcptr unused, mpfr_rnd_t mode) {
  return mpfr_sqrt(result, a, mode);
}

int main(int argc, char **argv) {
  int (*operate)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t) = root;
  if (!strcmp(argv[1], "add")) operate = mpfr_add;
  if (!strcmp(argv[1], "multiply")) operate = mpfr_mul;
  if (!strcmp(argv[1], "divide")) operate = mpfr_div;
  FILE *files[] = {fopen(argv[2], "rb"), fopen(argv[3], "rb")}, *out = fopen(argv[4], "wb");

  static mpfr_t operands[2][CHUNK], results[CHUNK];
  static float values[CHUNK];
  static volatile unsigned char flags[CHUNK];
  mpfr_set_emin(-148);
  mpfr_set_emax(128);
  for (int i = 0; i < CHUNK; i++) mpfr_inits2(24, operands[0][i], operands[1][i], results[i], NULL);

  clock_t spent = 0;
  for (long left = atol(argv[5]); left >= CHUNK; left -= CHUNK) {
    for (int side = 0; side < 2; side++) {
      if (fread(values, sizeof *values, CHUNK, files[side]) != CHUNK) return 1;
      for (int i = 0; i < CHUNK; i++) mpfr_set_flt(operands[side][i], values[i], MPFR_RNDN);
    }
    clock_t start = clock();
    for (int i = 0; i < CHUNK; i++) {
      mpfr_clear_flags();
      int direction = operate(results[i], operands[0][i], operands[1][i], MPFR_RNDN);
      mpfr_subnormalize(results[i], direction, MPFR_RNDN);
      flags[i] = mpfr_flags_save();
    }
    spent += clock() - start;
    for (int i = 0; i < CHUNK; i++) values[i] = mpfr_get_flt(results[i], MPFR_RNDN);
    fwrite(values, sizeof *values, CHUNK, out);
  }
  printf("%f\n", (double)spent / CLOCKS_PER_SEC);
  return fclose(out);
}

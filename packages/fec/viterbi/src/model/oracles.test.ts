import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { polynomialForms } from '@ip/trellis';
import { expect, it } from 'vitest';
import { blocksOf, decode, differences, packetOf, pathMetric } from '../decode.testing.js';
import { configOf } from '../known-answers.testing.js';
import { presets } from '../params.js';

/** A program that reads a block of symbols from each line, and prints a line of bits for it. */
function compile(source, library) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'decode.cpp'), source);
  runTool('g++', ['decode.cpp', '-o', 'decode', `-l${library}`], folder);
  return (args, rows) => {
    const input = rows.map((row) => `${row.length} ${row.join(' ')}\n`).join('');
    const lines = runTool(join(folder, 'decode'), args.map(String), folder, input).trim();
    return lines.split('\n').map((line) => Uint8Array.from(line, Number));
  };
}

function hasLibfec() {
  try {
    runTool('g++', ['-E', '-x', 'c++', '-'], undefined, '#include <fec.h>');
    return true;
  } catch {
    return false;
  }
}

const libfecProgram = `
#include <stdio.h>
#include <stdlib.h>
extern "C" {
#include <fec.h>
}
#define DECODE(kind) { \\
  set_viterbi##kind##_polynomial(polynomials); \\
  void *decoder = create_viterbi##kind(bits); \\
  init_viterbi##kind(decoder, 0); \\
  update_viterbi##kind##_blk(decoder, symbols, length / outputs); \\
  chainback_viterbi##kind(decoder, packed, bits, 0); \\
  delete_viterbi##kind(decoder); }
int main(int count, char **given) {
  static unsigned char symbols[4096], packed[512];
  int tail = atoi(given[1]) - 1, outputs = count - 2, polynomials[3], length;
  for (int i = 0; i < outputs; i++) polynomials[i] = strtol(given[2 + i], 0, 16);
  while (scanf("%d", &length) == 1) {
    for (int i = 0; i < length; i++) scanf("%hhu", symbols + i);
    int bits = length / outputs - tail;
    if (tail == 6) DECODE(27) else if (outputs == 2) DECODE(29) else DECODE(39)
    for (int i = 0; i < bits; i++) putchar('0' + (packed[i / 8] >> (7 - i % 8) & 1));
    putchar('\\n');
  }
}`;

// Asking for a program of the package's name makes the skip loud, and fatal in CI.
it.skipIf(!hasLibfec() && lacks('libfec-dev'))('gives the bits of libfec, errors included', () => {
  const libfec = compile(libfecProgram, 'fec');
  // A traceback longer than the block, and the head start that libfec gives to state 0.
  const like = { architecture: 'hybrid', softBits: 8, traceback: 256, termination: 'terminated' };
  for (const name of ['ccsds', 'is95-1/2', 'is95-1/3']) {
    const config = configOf({ ...presets[name], ...like, ebN0Db: 0, blocks: 60 });
    const blocks = blocksOf(config);
    const polynomials = polynomialForms(config.codes[0]).map((forms) => forms.libfec);
    const rows = blocks.map((block) => block.symbols.map((symbol) => 127 - symbol));
    const ours = blocks.map((block) =>
      decode(config, packetOf(config, block, { bias: 63 })).bits.subarray(0, 200),
    );
    expect(ours.map(String)).toEqual(
      libfec([config.constraintLength, ...polynomials], rows).map(String),
    );
    const wrong = ours.filter((bits, at) => differences(bits, blocks[at].bits.subarray(0, 200)));
    expect(wrong.length).toBeGreaterThan(20);
  }
});

const itppProgram = `
#include <iostream>
#include <itpp/comm/convcode.h>
int main(int count, char **given) {
  itpp::ivec polynomials(count - 3);
  for (int i = 3; i < count; i++) polynomials[i - 3] = atoi(given[i]);
  itpp::Convolutional_Code code;
  code.set_generator_polynomials(polynomials, atoi(given[2]));
  for (int length; std::cin >> length;) {
    itpp::vec symbols(length);
    for (int i = 0; i < length; i++) std::cin >> symbols[i];
    itpp::bvec bits;
    if (std::string(given[1]) == "tailBiting") code.decode_tailbite(symbols, bits);
    else code.decode_tail(symbols, bits);
    for (int i = 0; i < bits.size(); i++) std::cout << int(bits[i]);
    std::cout << '\\n';
  }
}`;

it.skipIf(lacks('g++', 'itpp-config'))('finds paths as good as those of IT++', () => {
  const itpp = compile(itppProgram, 'itpp');
  const decodeBoth = (config) => {
    const blocks = blocksOf(config);
    const rows = blocks.map(({ symbols, erased }) =>
      Array.from(symbols, (symbol, at) => (erased?.[at] === 1 ? 0 : symbol + 0.5)),
    );
    const { constraintLength, polynomials } = config.codes[0];
    return itpp([config.termination, constraintLength, ...polynomials], rows).map((theirs, at) => {
      const block = blocks[at];
      return { block, theirs, ours: decode(config, packetOf(config, block)).bits };
    });
  };

  const codes = [{}, { puncture: '7/8' }, { softBits: 1 }, presets.gsm, presets['umts-1/3']];
  for (const code of codes) {
    const config = configOf({ ...code, optimization: 'block', ebN0Db: 0, blocks: 12 });
    const results = decodeBoth(config);
    for (const { block, ours, theirs } of results) {
      const score = (bits) => pathMetric(block.code, config.softBits, block, bits);
      expect(score(ours)).toBe(score([...theirs, ...block.bits.subarray(theirs.length)]));
    }
    expect(results.some(({ block, ours }) => differences(ours, block.bits) > 0)).toBe(true);
  }

  // Its tail-biting search tries every start state, so it is the best that can be done.
  const lte = { ...presets.lte, softBits: 4, bitsPerBlock: 40, blocks: 300, ebN0Db: 0.5 };
  const results = decodeBoth(configOf(lte));
  const lostBy = (who) => results.filter((each) => differences(each[who], each.block.bits)).length;
  expect(lostBy('theirs')).toBeGreaterThan(30);
  expect(lostBy('ours')).toBeLessThan(1.15 * lostBy('theirs'));
});

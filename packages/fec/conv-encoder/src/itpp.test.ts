import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random, range } from '@ip/common';
import { lacks, runTool, scratchFolder } from '@ip/testing';
import { isCatastrophic, makeCode } from '@ip/trellis';
import { expect, it } from 'vitest';
import { block, encoded } from './encoder.testing.js';

const program = `
#include <iostream>
#include <itpp/comm/convcode.h>

int main() {
  std::string termination, text;
  for (int length, count; std::cin >> termination >> text >> length >> count;) {
    itpp::ivec polynomials(count);
    for (int i = 0; i < count; i++) std::cin >> polynomials(i);
    itpp::bvec input(text.size()), output;
    for (int i = 0; i < input.size(); i++) input(i) = text[i] - '0';

    itpp::Convolutional_Code code;
    code.set_generator_polynomials(polynomials, length);
    if (termination == "terminated") code.encode_tail(input, output);
    else if (termination == "truncated") code.encode_trunc(input, output);
    else code.encode_tailbite(input, output);
    for (int i = 0; i < output.size(); i++) std::cout << output(i);
    std::cout << std::endl;
  }
}`;

function randomCase(random, constraintLength, count, termination) {
  const polynomials = range(count).map(() => random.int(1, 2 ** constraintLength - 1));
  if (isCatastrophic(makeCode({ constraintLength, polynomials }))) {
    return randomCase(random, constraintLength, count, termination);
  }
  const input = range(random.int(constraintLength - 1, 60)).map(() => random.int(0, 1));
  return {
    input,
    params: { constraintLength, polynomials, polynomialRadix: 'decimal', termination },
  };
}

it.skipIf(lacks('g++', 'itpp-config'))('agrees with IT++ at every size of code', async () => {
  const random = new Random(1);
  const cases = [3, 4, 5, 6, 7, 8, 9].flatMap((length) =>
    [2, 3, 4, 5, 6, 7].flatMap((count) =>
      ['terminated', 'truncated', 'tailBiting'].map((end) =>
        randomCase(random, length, count, end),
      ),
    ),
  );
  const lines = cases.map(({ input, params: { termination, constraintLength, polynomials } }) =>
    [termination, input.join(''), constraintLength, polynomials.length, ...polynomials].join(' '),
  );

  const folder = scratchFolder();
  writeFileSync(join(folder, 'encode.cpp'), program);
  runTool('g++', ['encode.cpp', '-o', 'encode', '-litpp'], folder);
  const expected = runTool(join(folder, 'encode'), [], folder, lines.join('\n')).trim().split('\n');

  for (const engine of ['model', 'word RTL']) {
    const found = [];
    for (const { input, params } of cases) {
      found.push((await encoded(engine, params, [block(input)])).blocks[0].sent);
    }
    expect(found).toEqual(expected);
  }
});

import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { columnNetwork, medianNetwork } from './network.js';

/** On 32 inputs of zeros and ones at once. A result that is said not to be needed is spoilt. */
function run(exchanges, wires) {
  for (const { low, high, needsLow, needsHigh } of exchanges) {
    const [least, most] = [wires[low] & wires[high], wires[low] | wires[high]];
    wires[low] = needsLow ? least : ~least;
    wires[high] = needsHigh ? most : ~most;
  }
  return wires;
}

/** Every way to share `ones` among so many columns. */
function shares(columns, size, ones) {
  if (ones < 0 || ones > columns * size) return [];
  if (columns === 1) return [[ones]];
  return range(size + 1).flatMap((first) =>
    shares(columns - 1, size, ones - first).map((rest) => [first, ...rest]),
  );
}

// A network that is right for all inputs of zeros and ones is right for all numbers.
describe.each([3, 5, 7])('the networks for %i', (size) => {
  it('sort every column', () => {
    const { layers, outputs } = columnNetwork(size);
    for (let bits = 0; bits < 2 ** size; bits++) {
      const column = range(size).map((at) => (bits >> at) & 1);
      const wires = run(layers.flat(), [...column]);
      expect(outputs.map((wire) => wires[wire])).toEqual(column.sort());
    }
  });

  // More ones never lower the result, so the two counts beside the middle settle all the others.
  it.each([0, 1])('give %i for all sorted columns in which that is just the majority', (median) => {
    const { layers, outputs } = medianNetwork(size);
    const cases = shares(size, size, ((size * size) >> 1) + median);
    const [exchanges, results] = [layers.flat(), new Set()];
    for (let first = 0; first < cases.length; first += 32) {
      const wires = new Int32Array(size * size);
      for (let lane = 0; lane < 32; lane++) {
        cases[(first + lane) % cases.length].forEach((ones, column) => {
          for (let rank = size - ones; rank < size; rank++)
            wires[column * size + rank] |= 1 << lane;
        });
      }
      results.add(run(exchanges, wires)[outputs[0]]);
    }
    expect([...results]).toEqual([median === 1 ? -1 : 0]);
  });

  it('are leaner than a sort of the window', () => {
    const count = ({ layers }) => layers.flat().length;
    const selecting = count(columnNetwork(size)) + count(medianNetwork(size));
    expect(selecting).toBeLessThan(0.65 * count(columnNetwork(size * size)));
  });
});

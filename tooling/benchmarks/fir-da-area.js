// The iCE40 area of the distributed-arithmetic filters that its data sheet gives figures for.
import { Random, range } from '@ip/common';
import { synthesize } from '@ip/eda';
import { firDa } from '@ip/fir-da';

/** Random taps over the whole range, which leave a synthesizer less to trim than a real filter. */
function randomTaps(count, { coefficientWidth, symmetry = 'none', filterType }) {
  const random = new Random(count);
  const top = 2 ** (coefficientWidth - 1) - 1;
  const values = range(count).map(() => random.int(-top, top));
  const isAlternating = filterType === 'halfBand' || filterType === 'hilbert';
  return values.map((value, tap) => {
    const mirror = count - 1 - tap;
    if (tap === mirror) return symmetry === 'antisymmetric' ? 0 : value;
    if (isAlternating && tap % 2 === 1) return 0;
    if (symmetry === 'none' || tap < mirror) return value;
    return symmetry === 'symmetric' ? values[mirror] : -values[mirror];
  });
}

const symmetric = { symmetry: 'symmetric' };
const wideTaps = { coefficientWidth: 14 };
const interpolator = { filterType: 'interpolator', rateChange: 8, optimizeCoefficients: true };
const rows = [
  ['32 taps, symmetric', 32, symmetric],
  ['The same, history in flip-flops', 32, { ...symmetric, delayRamThreshold: 2 ** 31 }],
  ['The same, reloadable', 32, { ...symmetric, reloadable: true }],
  ['32 taps', 32, {}],
  ['100 taps, symmetric', 100, symmetric],
  ['100 taps', 100, {}],
  ['128 taps, symmetric', 128, symmetric],
  ['128 taps', 128, {}],
  ['Half-band, 31 taps of 14 bits', 31, { ...wideTaps, ...symmetric, filterType: 'halfBand' }],
  [
    'Hilbert, 31 taps of 14 bits',
    31,
    { ...wideTaps, filterType: 'hilbert', symmetry: 'antisymmetric' },
  ],
  ['Interpolator', 129, { ...wideTaps, ...interpolator, inputWidth: 10 }],
  ...[12, 6, 4, 3, 2, 1].map((clocks) => [
    `60 taps, L = ${clocks}`,
    60,
    { clocksPerSample: clocks },
  ]),
];

export async function firDaArea() {
  const table = [];
  for (const [name, taps, given] of rows) {
    const values = { inputWidth: 12, coefficientWidth: 12, ...given };
    const sources = firDa
      .configure({ ...values, coefficients: randomTaps(taps, values) })
      .verilog();
    const area = await synthesize({
      sources,
      top: 'fir_da',
      target: 'ice40',
      placeAndRoute: false,
    });
    table.push({ filter: name, LUT4: area.luts, 'flip-flops': area.ffs, RAMs: area.rams });
  }
  return table;
}

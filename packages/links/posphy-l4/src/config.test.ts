import { expect, it } from 'vitest';
import { clocksOf, leastSystemClock } from './calculators.js';
import { posphyL4 } from './index.js';

it.each([
  [800, 3, 128, 133.333],
  [820, 3, 131.2, 136.667],
  [820, 4, 131.2, 128.125],
])(
  "gives the guide's system clock at %i Mbit/s and frames of %i",
  (lvdsRate, frameLength, data, status) => {
    const found = leastSystemClock({ dataPathWidth: 128, lvdsRate, minPacket: 48, frameLength });
    const near = (value) => expect.closeTo(value, 2);
    expect(found).toEqual({
      data: near(data),
      status: near(status),
      least: near(Math.max(data, status)),
    });
  },
);

it("gives the guide's bus clocks", () => {
  expect(clocksOf({ lvdsRate: 700, words: 4 })).toEqual({ bus: 350, dataPath: 175, status: 87.5 });
});

it.each([
  [{ rxsysMhz: 249 }, 'below 250 MHz'],
  [{}, 'without dpa'],
  [{ dataPathWidth: 128, bufferMode: 'individual', numPorts: 11 }, 'more than 10'],
  [{ ignoreBackpressure: true }, 'can overflow'],
  [{ fifoThresholdLow: 2056 }, 'may wait for ever'],
])('warns of %o', (values, text) => {
  expect(posphyL4.configure(values).figures.warnings.value).toContain(text);
  expect(posphyL4.configure({ dpa: true, rxsysMhz: 250 }).figures.warnings).toBeUndefined();
});

it('leaves room for a stopped reader by default, and in each preset', () => {
  const presets = posphyL4.presetNames.map((name) => posphyL4.preset(name));
  for (const values of [{}, { dataPathWidth: 32 }, { dataPathWidth: 128 }, ...presets])
    expect(posphyL4.configure(values).figures.warnings?.value ?? '').not.toContain('overflow');
});

it('has pins for settings and clocks only when asked', () => {
  const names = (values) => posphyL4.configure(values).ports.map(({ name }) => name);
  const optional = [
    'ctl_ry_af',
    'ctl_ry_calm',
    'ctl_ry_callen',
    'rav_clk',
    'a0_arxclk',
    'rxsys_clk',
  ];
  const among = (values) => optional.filter((name) => names(values).includes(name));
  const runtimeProgrammable = true;
  expect(among({ dataPathWidth: 32 })).toEqual([]);
  expect(among({ atlanticClock: 'multiple' })).toEqual(['a0_arxclk', 'rxsys_clk']);
  expect(among({ runtimeProgrammable, programmableCalendarLength: true })).toEqual([
    ...optional.slice(0, 3),
    'rxsys_clk',
  ]);
  expect(among({ runtimeProgrammable, asymmetricPorts: true })).toEqual([
    'ctl_ry_af',
    'rav_clk',
    'rxsys_clk',
  ]);
});

it.each([
  [{ dataPathWidth: 48 }, 'dataPathWidth: found 48'],
  [{ dataPathWidth: 128, atlanticWidth: 64 }, 'atlanticWidth: found 64'],
  [{ dataPathWidth: 32, lvdsRate: 251 }, 'lvdsRate: found 251'],
  [{ bufferMode: 'individual', numPorts: 17 }, 'numPorts: found 17'],
  [{ bufferSize: 3000 }, 'bufferSize: found 3000'],
  [{ hitless: true }, 'hitless: it needs asymmetricPorts'],
  [{ dpa: true, lvdsRate: 400 }, 'dpa: it needs an lvdsRate of 415'],
  [{ dpa: true, retrainClocks: 5 }, 'retrainClocks: found 5'],
  [{ bufferMode: 'individual', statusSource: 'user' }, 'statusSource: it needs'],
  [{ almostEmpty: 900, almostFull: 800 }, 'almostEmpty: found 900'],
  [{ direction: 'tx', fifoRamBlocks: 2 }, 'fifoRamBlocks: it needs'],
  [{ dataPathWidth: 128, burstUnitSize: 48 }, 'burstUnitSize: found 48'],
  [{ bufferMode: 'individual', maxBurst2: 512 }, 'maxBurst2: found 512'],
  [{ bufferMode: 'individual', burstUnitSize: 256 }, 'burstUnitSize: found 256'],
  [{ maxBurst1: 512 }, 'maxBurst1: it needs a transmitter with individual buffers'],
  [{ alpha: 2 }, 'alpha: it needs a maxT'],
  [{ statusSource: 'user', safeExternalStatus: false, almostFull: 8 }, 'almostFull: it needs'],
  [{ burstLimit: 48 }, 'burstLimit: found 48'],
])('refuses %o', (values, message) => expect(() => posphyL4.configure(values)).toThrow(message));

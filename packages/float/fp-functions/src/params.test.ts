import { collect, memorySink, memorySource } from '@ip/common';
import { checkTiming } from '@ip/conformance';
import { f16 } from '@ip/float';
import { describe, expect, it } from 'vitest';
import { configured, small } from './answers.testing.js';
import { functionNames, fpFunctions } from './index.js';

const portsOf = (values) =>
  configured(values)
    .ports.map(({ name, width }) => (width === 1 ? name : `${name}:${width}`))
    .join(' ');

it.each([
  [{}, 'a:32 b:32 q:32'],
  [{ clockEnable: true, rounding: 'dynamic', flags: true }, 'en a:32 b:32 rm:3 q:32 flags:5'],
  [{ function: 'addSub' }, 'a:32 b:32 q:32 s:32'],
  [{ function: 'addSub', select: true }, 'a:32 b:32 opSel q:32'],
  [{ function: 'scalarProduct', dimension: 2 }, 'a0:32 b0:32 a1:32 b1:32 q:32'],
  [{ function: 'accumulate' }, 'a:32 acc q:32'],
  [{ function: 'multiplyAccumulate', termValid: true }, 'a:32 b:32 acc q:32 valid'],
  [{ function: 'complexMultiply', ...f16 }, 'a:16 b:16 c:16 d:16 q:16 r:16'],
  [{ function: 'ldexp', scaleWidth: 9 }, 'a:32 c:9 q:32'],
  [{ function: 'hypot3' }, 'a:32 b:32 c:32 q:32'],
  [{ function: 'ge' }, 'a:32 b:32 q'],
  [{ function: 'floatToFixed', fixedWidth: 128 }, 'a:32 q:128'],
])('has the ports of %j', (values, ports) => expect(portsOf(values)).toBe(`clk areset ${ports}`));

it.each([
  ['dimension', 4],
  ['select', false],
  ['selectPort', 's', 'addSub'],
  ['termValid', true],
  ['scaleWidth', 8],
  ['scaleByPi', true, 'exp'],
  ['signaling', true, 'lt'],
  ['specialCases', 'guide'],
  ['fixedWidth', 16],
  ['fixedWidth', 16, 'floatToFloat'],
  ['outputMantissaWidth', 10, 'fixedToFloat'],
  ['e4m3', true],
  ['rounding', 'up', 'min'],
  ['subnormals', 'flush', 'abs'],
  ['flags', true, 'abs'],
])('refuses %s=%s where it does not apply', (parameter, value, name = 'add') => {
  const message = new RegExp(`${parameter}.* applies only`);
  expect(() => configured({ function: name, [parameter]: value })).toThrow(message);
});

it.each([
  [{ function: 'sin', rounding: 'nearestEven' }, /rounding.*for sin it must be faithful/],
  [{ function: 'tan', exponentWidth: 12 }, /exponentWidth.*from 3 to 11/],
  [{ exponentWidth: 12, mantissaWidth: 52 }, /mantissaWidth.*from 2 to 51/],
  [{ goal: 'frequency', latency: 3 }, /latency.*only to the goals latency and combined/],
  [{ goal: 'latency', targetFrequency: 100 }, /targetFrequency.*only to the goals/],
])('refuses %j', (values, message) => expect(() => configured(values)).toThrow(message));

it('reads back the saved parameters of every function, under each goal', () => {
  const goals = [{}, { goal: 'latency' }, { latency: 3, targetFrequency: 10 }];
  functionNames.forEach((name, at) => {
    const core = fpFunctions.configure({ function: name, ...small, ...goals[at % 3] });
    expect(fpFunctions.configure(JSON.parse(JSON.stringify(core.params))).config).toEqual(
      core.config,
    );
  });
});

describe('the goal', () => {
  const mhzOf = (core) => core.figures.estimatedMhz.value;

  it('is 200 MHz by default, and leaves the latency out of the saved parameters', () => {
    const { params } = fpFunctions.configure();
    expect(params).toMatchObject({ function: 'add', goal: 'frequency', targetFrequency: 200 });
    expect(params).not.toHaveProperty('latency');
  });

  it.each([{ function: 'add' }, { function: 'scalarProduct', dimension: 3 }])(
    'frequency takes the least latency that reaches it, in %j',
    (values) => {
      const latencies = [10, 40, 100, 200, 260].map((targetFrequency) => {
        const core = configured({ ...values, ...f16, targetFrequency });
        const { latency } = core.timing;
        expect(mhzOf(core)).toBeGreaterThanOrEqual(targetFrequency);
        if (latency > 1) {
          expect(mhzOf(configured({ ...values, ...f16, latency: latency - 1 }))).toBeLessThan(
            targetFrequency,
          );
        }
        return latency;
      });
      expect(latencies).toEqual(latencies.toSorted((a, b) => a - b));
      expect(new Set(latencies).size).toBeGreaterThan(3);
    },
  );

  it('frequency is refused past the highest within reach, which it names', () => {
    const values = { function: 'multiply', ...small };
    let message;
    try {
      configured({ ...values, targetFrequency: 1000 });
    } catch (error) {
      ({ message } = error);
    }
    const most = Number(/targetFrequency.*at most (\d+)/.exec(message)[1]);
    expect(mhzOf(configured({ ...values, targetFrequency: most }))).toBe(most);
    expect(() => configured({ ...values, targetFrequency: most + 1 })).toThrow('at most');
  });

  it.each(['sqrt', 'scalarProduct', 'multiplyAccumulate'])('latency is met by %s', (name) => {
    expect(configured({ function: name, goal: 'latency' }).timing.latency).toBe(2);
    for (const latency of [0, 1, 2, 40]) {
      const core = configured({ function: name, ...small, latency });
      expect(core.timing.latency).toBe(latency);
      checkTiming(core, 1);
    }
  });

  it('combined gives exactly the latency, or says which one the frequency needs', () => {
    const values = { ...f16, targetFrequency: 250 };
    const least = configured(values).timing.latency;
    for (const latency of [least, least + 3]) {
      const core = configured({ ...values, latency });
      expect([core.params.goal, core.timing.latency]).toEqual(['combined', latency]);
    }
    const justMet = {
      ...f16,
      latency: 3,
      targetFrequency: mhzOf(configured({ ...f16, latency: 3 })),
    };
    expect(configured(justMet).timing.latency).toBe(3);
    expect(() => configured({ ...values, latency: least - 1 })).toThrow(`250 needs ${least}`);
  });
});

it.each(['add', 'multiply', 'divide', 'fma'])('estimates less logic for a faithful %s', (name) => {
  const lutsOf = (rounding) => configured({ function: name, rounding }).figures.estimatedLuts.value;
  expect(lutsOf('faithful')).toBeLessThan(lutsOf('nearestEven'));
});

it('reads a file with no column acc as one running sum', async () => {
  const core = configured({ function: 'multiplyAccumulate', ...f16 });
  const job = await core.declaration.files.open([memorySource('in.csv', 'b,a\n2,1.5\n0.5,2\n')]);
  const sink = memorySink('out.csv');
  await job.write(core.config, sink, core.run(await collect(job.read(core.config))), () => {});
  expect(new TextDecoder().decode(sink.bytes())).toBe('q\n0x4200\n0x4400\n');
});

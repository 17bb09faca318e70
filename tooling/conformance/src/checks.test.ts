// A check that cannot fail is worth nothing, so each meets a core that is broken in its way.
import { Core, verify } from '@ip/core';
import { coreTemplate } from '@ip/core-template';
import { externalEngine } from '@ip/eda';
import { generate } from '@ip/export';
import { bool, sint } from '@ip/hdl';
import { lacks } from '@ip/testing';
import { expect, it } from 'vitest';
import * as conformance from './index.js';

const { declaration } = coreTemplate;
const changed = (changes) => new Core({ ...declaration, ...changes });

/** The running sum again, with one fault. */
const faulty = (fault) =>
  changed({
    rtl(m, { samples, sums }, { sum }) {
      const starts = { unreset: { initial: 0 }, unknown: {} };
      const running = m.reg('running', sint(sum.width), starts[fault] ?? { reset: 0 });
      const full = m.reg('full', bool, { reset: false });
      const sample = fault === 'multiplies' ? samples.payload.mul(running) : samples.payload;
      samples.ready.set(full.not().or(sums.ready));
      sums.drive({ valid: full, payload: running });
      const adds = fault === 'addsWhileStalled' ? samples.valid : samples.fire;
      m.when(adds, () => running.next(running.addWrap(sample.resize(running))));
      m.when(samples.ready, () => full.next(samples.valid));
    },
  }).configure();

it('finds a fault that only stalls show', async () => {
  await verify(faulty('addsWhileStalled'));
  await expect(conformance.checkAgainstModel(faulty('addsWhileStalled'), 1)).rejects.toThrow(
    'the payload changed',
  );
});

it('finds a model that differs', async () => {
  const core = changed({ model: () => ({ push: (samples) => samples }) }).configure();
  await expect(verify(core)).rejects.toThrow(/^result 1: the model gives/);
});

it('finds state that reset misses', async () => {
  await verify(faulty('unreset'));
  await expect(conformance.checkReset(faulty('unreset'), 1)).rejects.toThrow('result 0');
});

it('finds a wrong latency or throughput', () => {
  const claiming = (latency, clocks) =>
    changed({ timing: () => ({ latency, throughput: { beats: 1, clocks } }) }).configure();
  expect(() => conformance.checkTiming(claiming(2, 1), 1)).toThrow('latency');
  expect(() => conformance.checkTiming(claiming(1, 2), 1)).toThrow('clocks in a period');
});

it('finds output that varies from run to run', async () => {
  let runs = 0;
  const core = changed({ extraFiles: () => [{ path: 'count', text: `${runs++}` }] });
  await expect(conformance.checkRepeatable(core, core.configure())).rejects.toThrow();
});

it('finds a range whose end crashes', () => {
  const core = changed({ derive: (p) => declaration.derive({ ...p, width: p.width - 3 }) });
  expect(() => conformance.checkRangeEnds(core)).toThrow('a width is a whole number');
});

it.skipIf(lacks('iverilog'))('finds an X on a valid output', async () => {
  const run = verify(faulty('unknown'), { engine: externalEngine('icarus') });
  await expect(run).rejects.toThrow('output row 1 is unknown (X or Z)');
});

it.skipIf(lacks('ghdl')).each([
  ['unknown', /^FAIL: output row 1 is unknown/m],
  ['multiplies', /^FAIL: output row \d+: expected -?\d+, got -?\d+$/m],
])('fails VHDL with the fault %s', async (fault, message) => {
  const core = coreTemplate.configure();
  const files = await generate(core, core.defaultName, { lang: 'vhdl' });
  const rtl = faulty(fault).hdl('vhdl');
  const { ok, log } = await conformance.runVhdlTestbench(core.defaultName, files, rtl);
  expect(log).toMatch(message);
  expect(ok).toBe(false);
});

it.skipIf(lacks('yosys'))('finds a multiplier that is not reported', async () => {
  await expect(conformance.checkStructure(faulty('multiplies'))).rejects.toThrow('1 multipliers');
});

it.skipIf(lacks('yosys'))('finds a memory that cannot be RAM', async () => {
  const withWrites = (count) =>
    changed({
      rtl(m, { samples, sums }, { sum }) {
        const words = m.memory('words', { type: sint(sum.width), depth: 16 });
        for (let low = 0; low < count; low++) {
          words.write({
            address: samples.payload.slice(low + 3, low),
            data: samples.payload.resize(sum),
          });
        }
        samples.ready.set(true);
        sums.drive({ valid: true, payload: words.read({ address: samples.payload.slice(7, 4) }) });
      },
    }).configure();
  await conformance.checkMapping(withWrites(1));
  await expect(conformance.checkMapping(withWrites(3))).rejects.toThrow(
    'a memory became flip-flops',
  );
});

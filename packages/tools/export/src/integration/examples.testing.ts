import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { avalonMaster, avalonSlave, defineRegisterMap, serveRegisters } from '@ip/avalon';
import {
  dualClockFifo,
  sink,
  source,
  synchronize,
  synchronizePulse,
  synchronizeReset,
  synchronizeWord,
} from '@ip/blocks';
import { withAxi } from '@ip/axi';
import { coreIds, loadCore } from '@ip/catalog';
import { ConfiguredCore } from '@ip/core';
import { fir } from '@ip/fir';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import { scratchFolder } from '@ip/testing';
import { viterbi } from '@ip/viterbi';
import { integrationFiles } from './index.js';

export const awkwardText = 'a "b" $c [exit 1] {d */ /* <e> & f: #g ??/ \\';

/** A core with only the parts that integration files are written from. */
export function madeUp(parts) {
  const declaration = {
    id: 'made-up',
    family: 'tests',
    summary: awkwardText,
    version: '1.2.3',
    params: {},
    timing: () => ({ latency: 1, throughput: { beats: 1, clocks: 1 } }),
    resources: () => ({ multipliers: 0 }),
    ...parts,
  };
  return new ConfiguredCore(declaration, {});
}

const field = (access, more = {}) => ({ access, doc: awkwardText, ...more });

const map = defineRegisterMap({
  name: 'csr',
  dataWidth: 32,
  registers: {
    control: {
      offset: 1,
      doc: awkwardText,
      fields: {
        start: field('pulse'),
        rxLimit: field('readWrite', { offset: 4, width: 16, reset: 0x1234 }),
        version: field('constant', { offset: 24, width: 8, reset: 0xad }),
      },
    },
    events: { offset: 2, doc: 'Events', fields: { late: field('writeOneToClear') } },
    taps: {
      offset: 4,
      count: 2,
      stride: 2,
      doc: 'Taps',
      fields: { value: field('readWrite', { width: 8, signed: true, reset: [-1, 5] }) },
    },
  },
});

export const mapped = madeUp({
  registerMaps: () => [map],
  ports: () => ({
    csr: avalonSlave({ addressWidth: 3, dataWidth: 32, readLatency: 1, chipSelect: true }),
    dma: avalonMaster({ addressWidth: 8, dataWidth: 16, read: false, addressUnits: 'symbols' }),
  }),
  rtl(m, { csr, dma }) {
    const { control, events } = serveRegisters(m, 'csr', csr, map);
    events.late.raised.set(control.start);
    dma.drive({ address: 0, write: control.start, writeData: control.rxLimit });
  },
});

/** Has every kind of crossing. */
export const crossing = madeUp({
  domains: () => ({ a: 'inherited', b: 'inherited' }),
  ports: () => ({
    queued: sink(uint(8)),
    word: sink(uint(4)),
    pulse: input(bool),
    button: inDomain(null, input(bool)),
    queued_out: inDomain('b', source(uint(8))),
    word_out: inDomain('b', source(uint(4))),
    flags: inDomain('b', output(bool)),
  }),
  rtl(m, io) {
    const far = m.in('b');
    const to = far.domain;
    io.queued_out.connect(dualClockFifo(m, 'queue', io.queued, { depth: 8, to }).output);
    io.word_out.connect(synchronizeWord(m, 'word', io.word, { to }).output);
    const { pulse } = synchronizePulse(m, 'tick', io.pulse, { to });
    const pressed = synchronize(far, 'button', io.button);
    io.flags.set(pulse.xor(pressed).xor(synchronizeReset(far, 'cleared', m.domain.inReset)));
  },
});

const taps = (count) => Array.from({ length: count }, (_, tap) => tap + 1);
const reloadable = { coefficientAccess: 'readWrite', coefficientWidth: 12, baseAddress: 5 };
export const firInRegisters = fir.configure({ ...reloadable, coefficients: [taps(3), taps(3)] });
export const firInRam = fir.configure({
  ...reloadable,
  coefficients: taps(32),
  clocksPerSample: 40,
});
export const firOnAxi = withAxi(firInRegisters);
export const packedViterbi = viterbi.configure({ packedPorts: true });

export const catalogue = await Promise.all(
  coreIds.map(async (id) => (await loadCore(id)).configure()),
);

/** Each with a name of its own, so that they can share a project. */
export const examples = [
  ...catalogue.map((core) => [core.defaultName, core]),
  ...Object.entries({ mapped, crossing, firInRegisters, firInRam, firOnAxi }),
];

const remembered = new Map();

/** The Verilog and the integration files, by path. */
export function filesOf(name, core) {
  if (!remembered.has(name)) {
    const rtl = core.verilog(name).map(({ name, text }) => ({ path: `rtl/${name}`, text }));
    const sources = rtl.map(({ path }) => path).reverse();
    const files = [...rtl, ...integrationFiles(core, { name, lang: 'verilog', sources })];
    remembered.set(name, Object.fromEntries(files.map(({ path, text }) => [path, text])));
  }
  return remembered.get(name);
}

export function folderWith(...fileSets) {
  const folder = join(scratchFolder(), `a "b" $c`);
  for (const [path, text] of fileSets.flatMap(Object.entries)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

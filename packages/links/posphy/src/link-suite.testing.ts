// What both levels must do as a whole link, RTL at both ends.
import { range } from '@ip/common';
import { driveLink, isFlawless } from '@ip/link';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { joiningProblem } from './index.js';
import { roles } from './roles.testing.js';

const { linkSource, phySink, phySource, linkSink } = roles;

export function expectFlawless(configured, trial = {}) {
  const traffic = { packets: 200, lengths: [1, 200], aborts: 0 };
  const faults = { stalledReader: { at: 100, clocks: 600, every: 1500 } };
  const report = driveLink(configured, { traffic, stall: 0.2, faults, ...trial });
  expect(report.packets).toMatchObject({ sent: 200, delivered: 200, corrupted: 0, flagged: 0 });
  expect(isFlawless(report)).toBe(true);
  return report;
}

function describeStructure(core, level) {
  const types = [
    'atlanticSlave',
    'atlanticMaster',
    'atlanticMaster',
    `l${level}Link`,
    `l${level}Phy`,
  ];
  const mixed = {
    channels: 5,
    width: 16,
    parity: 'even',
    bType: types,
    bWidth: [8, 32, 64, 32, 8],
    bClocking: ['bClock', 'aClock', 'none', 'aClock', 'bClock'],
    bParity: [true, false, true, true, false],
    fifoBytes: [64, 256, 512, 128, 64],
  };

  it.each(Object.entries(roles))('as a %s, takes another kind of B on each channel', (_, role) => {
    expectFlawless(core.configure({ ...role, ...mixed }));
  });

  it('gives a bridge on B its own marks, bursts and parity', () => {
    const sizes = { bThreshold: 96, bBurst: 40, bRemoteBurst: 12, bFixedBurst: true };
    const b = { bType: `l${level}Link`, bWidth: 16, bParity: [false, true], ...sizes };
    const bridge = core.configure({ ...phySink, channels: 2, width: 32, parity: 'odd', ...b });
    expect(bridge.config.paths[1]).toMatchObject({
      b: { fixedBurst: true, channels: [{ burstWords: 20, lateWords: 6 }] },
      fifo: { aMarks: { threshold: 32, burst: 16 }, bMarks: { threshold: 24, burst: 10 } },
    });
    const names = bridge.ports.map(({ name }) => name);
    expect(names.filter((name) => name.endsWith('prty'))).toEqual(['a_tprty', 'b2_tprty']);
    expectFlawless(bridge);
  });

  it('has no memory without a FIFO', () => {
    const hasRam = (params) =>
      core
        .configure(params)
        .verilog()
        .some(({ name }) => /_ram/.test(name));
    const direct = { bType: 'atlanticMaster', bClocking: 'none' };
    expect([{}, direct, { ...direct, ...phySink }].map(hasRam)).toEqual([true, false, false]);
  });

  it('has a clock and a reset for each B with its own, or one pair for all', () => {
    const clocks = (params) =>
      core
        .configure({ ...mixed, ...params })
        .ports.map(({ name }) => name)
        .filter((name) => /clk|reset/.test(name));
    expect(clocks({})).toEqual([
      'a_tfclk',
      'a_treset_n',
      'b1_clk',
      'b1_reset_n',
      'b5_tfclk',
      'b5_treset_n',
    ]);
    expect(clocks({ ...linkSink, commonBClock: true })).toEqual([
      'a_rfclk',
      'a_rreset_n',
      'b_clk',
      'b_reset_n',
    ]);
  });

  it.each([
    ['a_treset_n', { bClocking: 'bClock' }, 'b1_reset_n'],
    ['b1_reset_n', { bClocking: 'bClock' }, 'a_treset_n'],
    ['a_treset_n', { bReset: true }, 'b1_reset_n'],
    ['b1_reset_n', { bReset: true }, 'a_treset_n'],
  ])(
    'reads nothing until both resets end, %s first, and is stopped by them at once: %j',
    (first, clocking, second) => {
      const params = {
        bType: 'atlanticMaster',
        ...clocking,
        packetAvailable: 'directNoAddressing',
      };
      const periods = clocking.bReset ? {} : { b1_clk: 7 };
      const simulator = new Simulator(core.configure(params).design(), { periods });
      const word = { b1_val: 1, b1_dav: 1, b1_sop: 1, b1_eop: 1, b1_dat: 77 };
      const count = (clocks) => {
        const seen = range(clocks).map(() => {
          simulator.step();
          return [simulator.peek('b1_ena'), 1n - simulator.peek('a_tenb')];
        });
        return [0, 1].map((line) => seen.filter((lines) => lines[line] === 1n).length);
      };
      simulator.poke({ ...word, a_dtpa: 1, [first]: 0, [second]: 0 });
      expect(count(10)).toEqual([0, 0]);
      simulator.poke(first, 1);
      // A master that is out of reset may fetch one word, which the slave then holds for it.
      const [reads, writes] = count(40);
      expect([reads <= +(first === 'b1_reset_n'), writes]).toEqual([true, 0]);
      simulator.poke(second, 1);
      count(40);
      expect([count(20)[1], simulator.peek('a_tdat')]).toEqual([20, 77n]);
      simulator.poke('b1_dav', 0);
      expect(count(10)[0]).toBe(0);
      simulator.poke('b1_dav', 1);
      count(20);
      simulator.poke({ [first]: 0, [second]: 0 });
      expect([simulator.peek('b1_ena'), simulator.peek('a_tenb')]).toEqual([0n, 1n]);
    },
  );
}

function describeFaults(core, level) {
  const sturdy = { channels: 2, parity: 'odd', ...(level === 3 && { sxMode: 'always' }) };
  const trial = (role, faults, params = {}) => {
    const traffic = { packets: 300, lengths: [8, 60] };
    return driveLink(core.configure({ ...sturdy, ...role, ...params }), { traffic, faults });
  };

  it.each([
    ['dataErrors', 'parity error', linkSource],
    ['lostStarts', 'missing start', phySource],
    ['lostEnds', 'missing end', linkSource],
  ])('flags every one of its %s', (fault, flag, role) => {
    const { packets, counts, hung } = trial(role, { own: { [fault]: 40 } });
    expect([packets.corrupted, hung, packets.delivered > 150]).toEqual([0, false, true]);
    expect(counts[fault]).toBeGreaterThan(3);
    // A second fault in a packet that is being dropped, or one in the last packet, shows nowhere.
    expect(counts[fault] - counts[flag]).toBeLessThanOrEqual(fault === 'dataErrors' ? 0 : 2);
  });

  it.each(Object.entries(roles))('as a %s, outlives errors on its control pins', (_, role) => {
    const { packets, counts, hung } = driveLink(core.configure({ channels: 2, ...role }), {
      traffic: { packets: 300, lengths: [8, 60] },
      faults: { own: { controlErrors: 400 } },
    });
    expect([hung, counts.controlErrors > 20]).toEqual([false, true]);
    expect(packets.delivered).toBeLessThan(300);
    expect(packets.delivered).toBeGreaterThan(200);
  });

  it('counts words that bit errors send to a full port with no FIFO', () => {
    const noFifo = { ...phySink, channels: 4, bType: 'atlanticMaster', bClocking: 'none' };
    const faults = { bitErrorRate: 0.02, stalledReader: { at: 50, clocks: 3000, port: 1 } };
    const report = driveLink(core.configure(noFifo), { traffic: { packets: 300 }, faults });
    // Only level 3 has its addresses on the lines that bit errors strike.
    expect([report.hung, report.counts.overflow > 0]).toEqual([false, level === 3]);
  });

  it('flags what overflows when the link ignores flow control, and recovers', () => {
    const faults = { own: { ignoreFlow: 1 }, stalledReader: { at: 50, clocks: 600, port: 1 } };
    const { packets, counts, flows } = trial(linkSource, faults);
    expect([packets.corrupted, packets.flagged > 0, counts.overflow > 0]).toEqual([0, true, true]);
    expect(flows.map(({ endsWell }) => endsWell)).toEqual([true, true]);
  });

  it.each([linkSource, phySource])('recovers from a pulled cable as a $layer', (role) => {
    const { packets, flows } = trial(role, { pull: { at: 300, clocks: 200 } });
    expect(packets.delivered).toBeGreaterThan(280);
    expect(flows.map(({ endsWell }) => endsWell)).toEqual([true, true]);
  });

  it('refuses faults that do not apply', () => {
    expect(() => trial(linkSource, { skew: 1 })).toThrow('one clocked word');
    expect(() => trial(linkSource, { clockOffsetPpm: 100 })).toThrow('it has one clock');
    expect(() => trial(phySource, { own: { ignoreFlow: 1 } })).toThrow('ignoreFlow');
    expect(() => trial(phySource, { own: { lostEnds: 0 } })).toThrow('must be 1 or more');
  });

  it('decodes the wire', () => {
    const traffic = { packets: 1, lengths: [3, 3], ports: [1] };
    const { trace } = driveLink(core.configure({ channels: 2, width: 16 }), {
      traffic,
      trace: { clocks: 40 },
    });
    expect(JSON.stringify(trace)).toMatch(/port 1 [\da-f]{4} SOP.*port 1 [\da-f]{2} EOP/);
  });
}

function describeRules(core) {
  const master = { bType: 'atlanticMaster' };
  it.each([
    [{ width: 24 }, "width: found 24, but this port's must be one of 8, 16, 32"],
    [{ bType: 'l2Phy', bWidth: 64 }, 'bWidth: found 64'],
    [{ channels: 3, bWidth: [8, 16] }, 'bWidth: found a list of 2 for 3 channels'],
    [{ channels: 2, packetAvailable: 'directNoAddressing' }, 'that needs one channel'],
    [
      { ...linkSink, channels: 2, packetAvailable: 'polledIgnoreStpa' },
      'a link source or a PHY sink',
    ],
    [{ bClocking: 'none' }, 'only a bType of atlanticMaster'],
    [{ ...master, bClocking: 'none', bWidth: 8 }, 'at least as wide as A'],
    [{ ...master, bClocking: 'none', fixedBurst: true }, 'fixedBurst needs a FIFO'],
    [{ fifoBytes: 384 }, 'a power of two'],
    [{ fifoBytes: 64, bWidth: 64 }, 'a power of two from 128'],
    [{ threshold: 512 }, 'threshold: found 512'],
    [
      { channels: 2, width: 32, burst: [64, 66] },
      'burst: found 66 for channel 2, but it must be from 16 to 128 bytes',
    ],
    [{ ...phySink, width: 32, burst: 20 }, 'from 24 to 128'],
    [{ width: 32, remoteBurst: 4 }, 'remoteBurst: found 4, but it must be from 8 bytes'],
    [{ fixedBurst: true, burst: 16, remoteBurst: 32 }, 'a fixed burst is at least remoteBurst'],
    [{ threshold: 480 }, 'both flags could then stay low'],
    [{ parErrOnErr: true }, 'parErrOnErr: found true, but it has no effect here'],
    [{ parity: 'odd', parityMode: 'flag' }, 'it needs an Atlantic source with parity'],
    [{ ...phySource, remoteBurst: 16 }, 'remoteBurst: found 16, but it has no effect'],
    [{ ...master, bThreshold: 64 }, 'bThreshold: found 64, but it has no effect'],
    [{ ...linkSink, fixedBurst: true }, 'it needs A to be a source'],
    [{ commonBClock: true }, 'it needs a B port with bClock'],
  ])('refuses %j', (params, message) => {
    expect(() => core.configure(params)).toThrow(message);
  });

  it.each([
    [128, 4, 108],
    [256, 4, 236],
    [128, 8, 88],
    [64, 2, 54],
    [32, 1, 27],
  ])(
    'with a threshold of %i and words of %i bytes, allows a fixed burst of %i',
    (threshold, bytes, most) => {
      const configure = (burst) =>
        core.configure({ width: 8, bWidth: 8 * bytes, fixedBurst: true, threshold, burst });
      expect(configure(most).config.a.channels[0].burstWords).toBe(most);
      expect(() => configure(most + bytes)).toThrow(`less 5 FIFO words, which is ${most}`);
    },
  );

  it('says whether a source and a sink may be joined', () => {
    const problem = (source, sink) =>
      joiningProblem(
        core.configure({ width: 16, ...source }).config,
        core.configure({ width: 16, ...phySink, ...sink }).config,
      );
    const blind = { channels: 2, packetAvailable: 'polledIgnoreStpa' };
    expect(problem({ remoteBurst: 24 }, { burst: 32 })).toBeUndefined();
    expect(problem({ remoteBurst: 26 }, { burst: 32 })).toMatch(/may send 13 words .* room for 12/);
    expect(problem({ remoteBurst: 24 }, { burst: 32, bWidth: 32 })).toMatch('room for 4');
    expect(problem({ ...blind, burst: 56 }, blind)).toBeUndefined();
    expect(problem(blind, blind)).toMatch("lower the link's burst");
    expect(problem({}, { width: 8 })).toMatch("the source's width is 16 and the sink's 8");
    expect(problem({}, linkSink)).toMatch('both have the layer link');
  });
}

export function describeLink(core, level) {
  describe('structure', () => describeStructure(core, level));
  describe('faults on the wire', () => describeFaults(core, level));
  describe('rules', () => describeRules(core));
}

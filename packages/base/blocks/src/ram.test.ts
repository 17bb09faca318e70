import { Random } from '@ip/common';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { byteEnableRam } from './byte-enable-ram.js';
import { drawEnable, flavours, oneClock, twoClocks } from './harness.testing.js';
import { lutRam } from './lut-ram.js';
import { simpleRam } from './ram.js';
import { rom } from './rom.js';
import { trueDualPortRam } from './true-dual-port-ram.js';

const type = uint(20);
const depth = 5;
const initial = [0x12345n, 0xfedcbn, 7n];
const contents = () => [...initial, 0n, 0n];

const ports = {
  we: input(bool),
  lanes: input(uint(3)),
  wa: input(uint(3)),
  wd: input(type),
  re: input(bool),
  ra: input(uint(3)),
  rd: output(type),
};

const access = (io) => ({
  depth,
  initial,
  write: { address: io.wa, data: io.wd, enable: io.we, lanes: io.lanes },
  read: { address: io.ra, enable: io.re, initial: 0x54321 },
});

/** Random accesses. `edge` is told of each that takes effect, and `shown` says what `rd` must be. */
function exercise(flavour, block, edge, shown) {
  const sim = new Simulator(oneClock(flavour, ports, (m, io) => io.rd.set(block(m, io))));
  const random = new Random(2);
  let checks = 0;
  for (let cycle = 0; cycle < 150; cycle++) {
    const [we, re] = [random.chance(0.5), cycle > 1 && random.chance(0.7)];
    const [wa, ra] = [random.int(0, depth - 1), random.int(0, depth - 1)];
    const given = { we, re, wa, ra, lanes: random.int(0, 7), wd: random.bits(20) };
    sim.poke(given);
    if (shown(given) !== undefined) {
      expect(sim.peek('rd')).toBe(shown(given));
      checks++;
    }
    if (drawEnable(sim, flavour, random)) edge(given);
    sim.step();
  }
  expect(checks).toBeGreaterThan(100);
}

describe.each(flavours)('%s', (flavour) => {
  const modes = ['unspecified', 'old', 'new'].flatMap((duringWrite) => [
    { name: 'simpleRam', block: simpleRam, duringWrite },
    { name: 'byteEnableRam', block: byteEnableRam, duringWrite },
  ]);

  it.each(modes)('$name reads $duringWrite data during a write', ({ block, duringWrite }) => {
    const words = contents();
    let held = 0x54321n;
    const edge = ({ we, lanes, wa, wd, re, ra }) => {
      const chosen = [0xffn, 0xff00n, 0xf0000n].filter(
        (_, lane) => we && (block === simpleRam || (lanes >> lane) & 1),
      );
      const old = words[ra];
      for (const mask of chosen) words[wa] = (words[wa] & ~mask) | (wd & mask);
      const collides = chosen.length > 0 && wa === ra;
      if (re) held = collides ? { old, new: words[ra] }[duringWrite] : old;
    };
    const build = (m, io) => block(m, 'ram', { ...access(io), duringWrite });
    exercise(flavour, build, edge, () => held);
  });

  it('lutRam reads with no clock', () => {
    const words = contents();
    const edge = ({ we, wa, wd }) => words.splice(wa, 1, we ? wd : words[wa]);
    const build = (m, io) => lutRam(m, 'ram', access(io));
    exercise(flavour, build, edge, ({ ra }) => words[ra]);
  });

  it('rom holds its word while it is not enabled', () => {
    const words = contents();
    let held;
    const edge = ({ re, ra }) => (held = re ? words[ra] : held);
    const build = (m, io) => rom(m, 'table', { type, words, address: io.ra, enable: io.re });
    exercise(flavour, build, edge, () => held);
  });
});

describe('simpleRam', () => {
  it('fails the simulation when a colliding read is used', () => {
    const design = oneClock('plain', ports, (m, io) => {
      const read = { address: io.ra, used: io.re };
      io.rd.set(simpleRam(m, 'samples', { ...access(io), read }));
    });
    const sim = new Simulator(design);
    sim.poke({ we: true, wa: 2, ra: 2, re: false });
    sim.step();
    sim.poke({ ra: 1, re: true });
    sim.step();
    sim.poke('ra', 2);
    expect(() => sim.step()).toThrow('samples reads a word while it is written');
  });

  it('refuses to define a collision between two clocks', () => {
    const build = (a, b, io) => {
      const read = { address: io.ra, domain: b.domain };
      simpleRam(a, 'ram', { ...access(io), read, duringWrite: 'old' });
    };
    expect(() => twoClocks('plain', ports, build)).toThrow('RAM ram has two clocks');
  });
});

describe('trueDualPortRam', () => {
  function start(domainOfB) {
    const specs = { en: input(bool), we: input(bool), at: input(uint(3)), in: input(type) };
    const entries = Object.entries({ ...specs, out: output(type) }).flatMap(([name, spec]) => [
      [`a_${name}`, spec],
      [`b_${name}`, inDomain(domainOfB, spec)],
    ]);
    const design = twoClocks('plain', Object.fromEntries(entries), (m, _, io) => {
      const port = (side, domain) => ({
        address: io[`${side}_at`],
        data: io[`${side}_in`],
        write: io[`${side}_we`],
        domain: m.in(domain).domain.withEnable(io[`${side}_en`]),
      });
      const [a, b] = [port('a', 'a'), port('b', domainOfB)];
      const words = trueDualPortRam(m, 'ram', { depth, initial, a, b });
      io.a_out.set(words.a);
      io.b_out.set(words.b);
    });
    return new Simulator(design, { periods: { a_clk: 10, b_clk: 14 } });
  }

  it.each(['a', 'b'])('shares its words between ports, the second on clock %s', (domainOfB) => {
    const sim = start(domainOfB);
    const random = new Random(1);
    const words = contents();
    const held = {};
    for (let instant = 0; instant < 200; instant++) {
      const first = random.int(0, depth - 1);
      const addresses = { a: first, b: (first + random.int(1, depth - 1)) % depth };
      for (const [side, domain] of Object.entries({ a: 'a', b: domainOfB })) {
        const given = { en: random.chance(0.7), we: random.chance(0.4), in: random.bits(20) };
        for (const [name, value] of Object.entries(given)) sim.poke(`${side}_${name}`, value);
        sim.poke(`${side}_at`, addresses[side]);
        if (!given.en || !sim.nextClocks.includes(`${domain}_clk`)) continue;
        if (given.we) words[addresses[side]] = given.in;
        held[side] = words[addresses[side]];
      }
      sim.tick();
      expect({ a: sim.peek('a_out'), b: sim.peek('b_out') }).toMatchObject(held);
    }
  });

  it('fails the simulation when both ports write one word', () => {
    const sim = start('a');
    sim.poke({ a_en: true, a_we: true, b_en: true, b_we: true });
    expect(() => sim.step()).toThrow('both ports write the same word');
  });
});

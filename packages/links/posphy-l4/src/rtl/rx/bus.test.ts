// The receiver against the known answers and the model's decoder.
import { Random, range } from '@ip/common';
import { hexOf } from '@ip/link';
import { describe, expect, it } from 'vitest';
import {
  markedStream,
  receivedStreams,
  textOfBurst,
  wordsOfText,
} from '../../model/answers.testing.js';
import { BusDecoder, BusEncoder, controlLine, idleWord } from '../../model/index.js';
import { counting, randomBytes, Receiver, whole, withParity } from './receiver.testing.js';

/** The words that came out, as bursts of the lengths of the expected ones. */
function asBursts({ words }, expected) {
  const left = [...words];
  const bursts = expected.map((text) => {
    const burst = [];
    const hex = () => burst.map((word) => word.hex).join('');
    while (left.length > 0 && hex().length < text.split(' ')[2].length) burst.push(left.shift());
    const { port, sop } = burst[0] ?? {};
    return textOfBurst({ ...burst.at(-1), port, sop, data: Buffer.from(hex(), 'hex') });
  });
  return [...bursts, ...left];
}

const idles = (count) => Array(count).fill(idleWord);

/** Legal traffic with training in it, and then some words damaged, dropped or doubled. */
function damagedStream(random) {
  const words = [];
  const bus = new BusEncoder((word) => words.push(word));
  const open = new Set();
  for (let count = 0; count < 12; count++) {
    const [port, eop] = [random.int(0, 3), random.chance(0.6)];
    const data = randomBytes(random, eop ? random.int(1, 24) : random.pick([16, 32]));
    bus.burst({ port, sop: !open.has(port), eop, err: random.chance(0.1), data });
    open[eop ? 'delete' : 'add'](port);
    if (random.chance(0.3)) bus.idle(random.int(1, 3));
    if (random.chance(0.1)) bus.train(random.int(1, 2));
  }
  bus.idle(2);
  const at = random.int(0, words.length - 3);
  const flipped = words[at] ^ (1 << random.int(0, 16));
  return words.toSpliced(at, 1, ...random.pick([[flipped], [flipped], [], [words[at], words[at]]]));
}

describe.each([
  [32, 64, 'optimistic'],
  [64, 128, 'none'],
  [128, 128, 'pessimistic'],
])(
  'a receiver of %i bits, read at %i, with %s marking',
  (dataPathWidth, atlanticWidth, dip4Marking) => {
    const values = { dataPathWidth, atlanticWidth, dip4Marking, atlanticErrorChecking: false };
    let shared;
    const receiver = () =>
      (shared ??= new Receiver({
        ...values,
        numPorts: dip4Marking === 'pessimistic' ? 4 : 256,
      }).start());
    const busFlags = (rx) => rx.flags.filter((flag) => flag !== 'err_ry_paddr');

    it('gives the known answers, in whichever lane a stream starts', () => {
      const rx = receiver();
      for (const [index, { name, wire, flags, patterns, bursts }] of receivedStreams.entries()) {
        for (const offset of [index % rx.c.words, (index + 3) % rx.c.words]) {
          rx.forget().send([...idles(offset), ...wordsOfText(wire)]);
          expect([name, busFlags(rx), rx.pulses.stat_rd_tp_flag ?? 0]).toEqual([
            name,
            flags,
            patterns,
          ]);
          expect(asBursts(rx, bursts)).toEqual(bursts);
        }
      }
    });

    it('marks the known bursts after bad parity', () => {
      const rx = receiver().forget().send(wordsOfText(markedStream.wire));
      const bursts = markedStream.bursts[dip4Marking];
      expect([rx.pulses, asBursts(rx, bursts)]).toEqual([{ err_rd_dip4: 1 }, bursts]);
    });

    it("agrees with the model's decoder on damaged streams", () => {
      const rx = receiver();
      const random = new Random(dataPathWidth);
      const seen = new Set();
      for (let round = 0; round < 60; round++) {
        const words = damagedStream(random);
        const [flags, bursts] = [new Set(), []];
        const listener = { fault: (flag) => flags.add(flag), burst: (burst) => bursts.push(burst) };
        const decoder = new BusDecoder(listener, dip4Marking);
        for (const word of words) decoder.push(word);
        // The marks of a port that is not open, or is past the last, are the receiver's own affair.
        const unmarked = (text) =>
          dip4Marking === 'pessimistic' ? text.replace(/(\S\S)[!-] (.*?)(00)?$/, '$1 $2') : text;

        rx.forget().send(words);
        const texts = bursts.map(textOfBurst);
        expect([round, busFlags(rx)]).toEqual([round, [...flags].sort()]);
        expect(asBursts(rx, texts).map(unmarked)).toEqual(texts.map(unmarked));
        for (const flag of flags) seen.add(flag);
      }
      expect(seen.size).toBeGreaterThan(5);
    });
  },
);

describe('bad parity', () => {
  const burst = (port) => [controlLine | 0x900f | (port << 4), ...range(8)];
  const marks = (badWord) => {
    const words = withParity([...burst(0), controlLine | 0x400f]);
    return new Receiver({ dataPathWidth: 32 })
      .start()
      .send(words.with(badWord, words[badWord] ^ 1))
      .words.map(({ err }) => err);
  };

  it('marks every word after a bad opening, and the last before a bad closing', () => {
    expect(marks(0)).toEqual([true, true, true, true]);
    expect(marks(9)).toEqual([false, false, false, true]);
  });

  it('marks every open packet when it is in an idle, if pessimistic', () => {
    const rx = new Receiver({
      numPorts: 3,
      bufferMode: 'individual',
      dip4Marking: 'pessimistic',
    }).start();
    rx.sendBursts([0, 1].map((port) => whole(port, counting(16), { eop: false })));
    rx.send([idleWord ^ 1]).sendBursts([
      whole(2, counting(1)),
      whole(4, counting(1)),
      whole(0, counting(1), { sop: false }),
    ]);
    rx.sendBursts([whole(0, counting(1)), whole(1, counting(2), { sop: false })]);
    const head = hexOf(counting(16));
    expect(rx.packets).toEqual({ 0: [`${head}0100!`, '01'], 1: [`${head}0102!`], 2: ['01'] });
  });

  it('lets no flipped bit of dat through unmarked, if pessimistic', () => {
    const rx = new Receiver({
      numPorts: 2,
      bufferMode: 'individual',
      dip4Marking: 'pessimistic',
    }).start();
    const parts = (port) => [
      whole(port, counting(16, port), { eop: false }),
      whole(port, counting(3, port + 16), { sop: false }),
    ];
    const [first, second] = [parts(0), parts(1)];
    const words = [];
    const bus = new BusEncoder((word) => words.push(word));
    for (const each of [first[0], second[0], first[1], second[1], whole(0, counting(19, 0))])
      bus.burst(each);
    bus.idle();

    const closing = withParity(
      [0, 1].flatMap((port) => [controlLine | 0x800f | (port << 4), 0, controlLine | 0x200f]),
    );
    for (const [at, word] of words.entries()) {
      for (const bit of word >= controlLine ? range(16) : [at % 16]) {
        rx.forget().queue.push(...words.with(at, word ^ (1 << bit)), ...closing);
        const unmarked = Object.entries(rx.settle(20).packets).flatMap(([port, all]) =>
          all.filter((hex) => !hex.endsWith('!') && hex !== hexOf(counting(19, Number(port)))),
        );
        expect([at, bit, unmarked, rx.pulses.err_rd_dip4]).toEqual([at, bit, [], 1]);
      }
    }
  });

  it.each([
    [2, 3, 'g g b b gb b b - b g gb g g', '1 0 0 0 0 0 0 0 1 1 1 1 0'],
    [1, 1, '- gggg bb g', '1 0 1 0'],
    [3, 0, 'gg gg b g - g g b', '1 1 1 1 1 1 0 1'],
  ])('takes it out of service, with thresholds %i and %i', (good, bad, clocks, expected) => {
    const rx = new Receiver({ runtimeProgrammable: true, dip4BadThreshold: 1 }).start();
    rx.sim.poke('ctl_rd_dip4_good_threshold', good);
    const rowOf = (token) =>
      range(4).map((lane) =>
        /[gb]/.test(token[lane] ?? '') ? idleWord ^ Number(token[lane] === 'b') : 0,
      );
    rx.queue.push(
      ...['b', '-', '-', '-', '-', ...clocks.split(' '), '-', '-', '-', '-'].flatMap(rowOf),
    );
    rx.run(6).sim.poke('ctl_rd_dip4_bad_threshold', bad);
    rx.run(3);
    expect(
      clocks
        .split(' ')
        .map(() => rx.run(1).sim.peek('stat_rd_dip4_oos'))
        .join(' '),
    ).toBe(expected);
  });

  it('stops the status, but not the data, while out of service', () => {
    const rx = new Receiver({ dip4Marking: 'none', dip4GoodThreshold: 15 }).start();
    const [bad, packet] = [
      idles(40).map((word) => word ^ 1),
      withParity([...burst(0), controlLine | 0x400f]),
    ];
    rx.queue.push(...bad, ...bad, ...bad, ...packet, ...bad, ...bad);
    rx.run(28).forget().run(22);
    expect([rx.is('stat_rd_rdat_sync'), new Set(rx.status), rx.packets[0].length]).toEqual([
      false,
      new Set([3]),
      1,
    ]);
    expect(rx.settle(80).status).toContain(0);
  });
});

describe('lock', () => {
  it('gives no sync until the checker of many ports is ready for a packet', () => {
    const rx = new Receiver({ dataPathWidth: 32, numPorts: 256 }).start();
    expect(rx.sendBursts([whole(255, counting(3))]).packets).toEqual({ 255: ['010203'] });
  });

  it('comes with one pattern, and nothing comes out before it', () => {
    const rx = new Receiver({ dataPathWidth: 128 });
    rx.send(
      receivedStreams.flatMap(({ wire, name }) => (/training/.test(name) ? [] : wordsOfText(wire))),
    );
    expect([rx.words, rx.pulses, rx.is('stat_rd_dip4_oos'), new Set(rx.status)]).toEqual([
      [],
      {},
      true,
      new Set([3]),
    ]);

    rx.queue.push(...wordsOfText('c0FFF*3 dF000*10 c0FFF*10 dF000*10'));
    rx.sendBursts([whole(0, counting(3))]);
    expect([rx.packets, rx.flags, rx.is('stat_rd_rdat_sync')]).toEqual([
      { 0: ['010203'] },
      [],
      true,
    ]);
    expect(rx.sim.peek('rxinfo_aot')).toBe(1n);
  });
});

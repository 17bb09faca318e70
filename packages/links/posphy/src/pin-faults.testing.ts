// How both levels meet faults, shown pin by pin.
import { describe, expect, it } from 'vitest';
import { byPort, packetOf } from './pin-bench.testing.js';
import { roles, withNames } from './roles.testing.js';

const { linkSource, phySink, phySource, linkSink } = roles;

/** Changes the word whose data is `dat` on its way into a sink. */
const onWord = (dat, change) => (lines) =>
  lines.dat === dat ? { ...lines, ...change(lines) } : lines;

export function describeFaults(benchOf) {
  describe.each(withNames([phySink, linkSink]))('as a %s', (_, role) => {
    const sent = [packetOf(0, 8), packetOf(1, 8, 0x21), packetOf(0, 4, 0x41)];
    const withBadParity = (params) => {
      const bench = benchOf({ ...role, channels: 2, bWidth: 32, parity: 'odd', ...params });
      bench.tamper = onWord(2, ({ prty }) => ({ prty: 1 - prty }));
      bench.send(sent).runUntil(3);
      expect(bench.pulses).toEqual({ a_parity_error: [1] });
      const parOf = (dat) => bench.wordsAtB.find((word) => word.dat === dat).par;
      return { packets: byPort(bench.arrived), par: [0x01020304, 0x05060708].map(parOf) };
    };

    it('passes a parity error on, or flags it, or marks its packet alone', () => {
      expect(withBadParity({})).toEqual({ packets: byPort(sent), par: [1, 1] });
      expect(withBadParity({ parityMode: 'flag' })).toEqual({ packets: byPort(sent), par: [1, 0] });
      const marked = [{ ...sent[0], error: true }, sent[2], sent[1]];
      expect(withBadParity({ parErrOnErr: true }).packets).toEqual(marked);
    });

    it('repairs a missing start or end on that channel alone', () => {
      const repaired = (tamper) => {
        const bench = Object.assign(benchOf({ ...role, channels: 2 }), { tamper });
        bench.send([...sent, packetOf(0, 2, 0x61)]).run(100);
        return [byPort(bench.arrived), bench.pulses];
      };
      const last = packetOf(0, 2, 0x61);
      expect(repaired(onWord(0x21, () => ({ sop: 0 })))).toEqual([
        [sent[0], sent[2], last],
        { a_missing_start: [2] },
      ]);
      const joined = { port: 0, data: Uint8Array.of(...sent[0].data, 0x41), error: true };
      expect(repaired(onWord(8, () => ({ eop: 0 })))).toEqual([
        [joined, last, sent[1]],
        { a_missing_end: [1] },
      ]);
    });

    it('zeroes the unused bytes of a last word, and keeps its parity right', () => {
      const bench = benchOf({ ...role, width: 16, parity: 'odd' });
      bench.tamper = onWord(0x0300, ({ prty }) => ({ dat: 0x0301, prty: 1 - prty }));
      bench.send([packetOf(0, 3)]).run(50);
      expect([bench.wordsAtB[1], bench.pulses]).toMatchObject([{ dat: 0x0300, par: 1 }, {}]);
    });

    it('ignores mod and error before the last word', () => {
      const bench = benchOf({ ...role, width: 16 });
      bench.tamper = onWord(0x0304, () => ({ mod: 1, err: 1 }));
      expect(bench.send([sent[0]]).run(50).arrived).toEqual([sent[0]]);
    });
  });

  it('overflows only the channel whose flag the link ignores', () => {
    const bench = benchOf({ ...phySink, channels: 2, fifoBytes: 32 });
    bench.peer = ((peer) => ({
      clock: (before, after) => peer.clock({ ...before, direct: 3 }, after),
    }))(bench.peer);
    bench.servesB = (channel) => channel === 0 || bench.events.length > 300;
    const sent = [packetOf(0, 90), packetOf(1, 10), packetOf(1, 90), packetOf(1, 3)];
    bench
      .run(3)
      .send(sent)
      .run(400)
      .send([packetOf(1, 5)])
      .run(50);
    const cut = { ...packetOf(1, 22), error: true };
    expect(byPort(bench.arrived)).toEqual([sent[0], sent[1], cut, packetOf(1, 5)]);
    expect(bench.pulses).toEqual({ a_overflow: [2, 2] });
  });

  describe.each(withNames([linkSource, phySource]))('as a %s', (_, role) => {
    it('holds an early err back until the last word', () => {
      const bench = benchOf(role);
      const words = bench
        .wordsOf(packetOf(0, 4))
        .map((word, index) => ({ ...word, err: +(index > 0) }));
      expect(
        bench
          .write(0, words)
          .run(40)
          .words.map(({ word }) => word.err),
      ).toEqual([0, 0, 0, 1]);
    });

    it('sets the error pin on a parity error from B, if asked to', () => {
      const bench = benchOf({ ...role, parity: 'odd', parErrOnErr: true });
      const [first, ...rest] = bench.wordsOf(packetOf(0, 3));
      bench.write(0, [{ ...first, par: 1 - first.par }, ...rest]).send([packetOf(0, 2)]);
      expect(bench.run(50).arrived).toEqual([{ ...packetOf(0, 3), error: true }, packetOf(0, 2)]);
    });

    it('gives bad parity to each word that holds bytes of a bad one', () => {
      const bench = benchOf({ ...role, width: 16, bWidth: 64, parity: 'even' });
      const words = bench
        .wordsOf(packetOf(0, 19))
        .map((word, index) => ({ ...word, par: word.par ^ +(index !== 1) }));
      bench.write(0, words).run(50);
      expect(bench.words.map(({ breaches }) => breaches.length).join('')).toBe('1111000011');
      expect([bench.arrived, bench.pulses]).toEqual([
        [packetOf(0, 19)],
        { b1_parity_error: [1, 1] },
      ]);
    });
  });

  it('closes a packet that overflows an Atlantic slave, and repairs its framing', () => {
    const bench = Object.assign(benchOf({ fifoBytes: 16 }), { ignoresDav: true });
    bench.hasSpace = () => bench.events.length > 60;
    bench
      .run(2)
      .write(0, [{ dat: 9, sop: 0, eop: 1 }])
      .send([packetOf(0, 30)])
      .run(100);
    expect(bench.arrived).toEqual([{ ...packetOf(0, 16), error: true }]);
    expect(bench.pulses).toEqual({ b1_missing_start: [1], b1_overflow: [1] });
  });
}

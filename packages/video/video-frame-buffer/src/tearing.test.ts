import { range } from '@ip/common';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import { memoryBench } from '../../video/src/memory/memory.testing.js';
import { controlsIn, framesIn } from '../../video/src/video.testing.js';
import { buffer, frames, numbered, numbersIn, triple } from './frames.testing.js';

/** Beats outside a packet are dropped one a clock, and so delay what follows. */
const delay = (clocks) => ({ kind: 'stray', symbols: range(2 * clocks).map(() => 0) });
const stopAfter = (beats) => ({ kind: 'stop', beats });
const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
/** While it is shown, one frame can fill the spare and the next come to its end. */
const long = numbered(1, { size: { width: 10, height: 7 } });
const ownClocks = { write_master_av: 7, read_master_av: 13 };

it.each([{}, { separateMemoryClock: true }])(
  'a frame is read only once it is all written: %j',
  (values) => {
    const simulator = new Simulator(buffer(values).design());
    const isHigh = (name) => simulator.peek(name) === 1n;
    simulator.poke({ write_master_av_waitrequest: 1, read_master_av_waitrequest: 1 });
    simulator.reset();
    simulator.step(40);
    for (const isHeader of [1, 0]) {
      simulator.poke({ din_valid: 1, din_startofpacket: isHeader, din_endofpacket: 1 - isHeader });
      simulator.step();
    }
    simulator.poke('din_valid', 0);
    simulator.step(100);
    expect(['write_master_av_write', 'read_master_av_read'].map(isHigh)).toEqual([true, false]);
    simulator.poke('write_master_av_waitrequest', 0);
    simulator.step(100);
    expect(['write_master_av_write', 'read_master_av_read'].map(isHigh)).toEqual([false, true]);
  },
);

describe('with both sides running freely', () => {
  it.each([
    ['one clock', {}, {}],
    ['three clocks', { separateMemoryClock: true }, ownClocks],
  ])(
    "no frame tears, on whichever clock the writer's end meets the reader's start: %s",
    (_, values, periods) => {
      const run = memoryBench(buffer({ ...triple, ...values }), {
        stall: 0,
        periods,
        isPaced: false,
      });
      const firstShowings = range(220).map((clocks) => {
        const events = [stopAfter(24 * 18), ...long, delay(clocks), ...frames(2, 3, 4, 5)];
        const numbers = numbersIn(run(events).results);
        expect(numbers).toEqual(ascending(numbers));
        expect(numbers.at(-1)).toBeGreaterThan(2);
        return numbers.indexOf(2);
      });
      // Frame 2 has slid past two of the reader's starts, a clock at a time.
      expect(firstShowings.at(-1) - firstShowings[0]).toBeGreaterThanOrEqual(2);
    },
  );

  it('no picture from before a change of format comes back, nor any of the noise in memory', () => {
    const formats = [
      { size: { width: 8, height: 5 }, nibbles: [0b1001, 0b1101] },
      { size: { width: 4, height: 3 }, nibbles: [0b0011] },
    ];
    // Each run of fields is cut after the first of a pair, and the next starts with a second.
    const sent = [0, 1, 0, 1, 0].flatMap((format, turn) => {
      const { size, nibbles } = formats[format];
      return range(6).map((at) => ({
        ...size,
        turn,
        interlace: nibbles[(at + 1) % nibbles.length],
      }));
    });
    const core = buffer({ ...triple, interlacedSupport: true, separateMemoryClock: true });

    for (const seed of [1, 2]) {
      const run = memoryBench(core, {
        stall: 0.2 * seed,
        seed,
        periods: ownClocks,
        isPaced: false,
      });
      for (const clocks of range(12)) {
        const input = sent.flatMap((size, number) => [
          delay(9 * clocks),
          ...numbered(number, { size, interlace: size.interlace }),
        ]);
        const { results } = run([stopAfter(4000), ...input]);
        const [numbers, labels] = [numbersIn(results), controlsIn(results)];
        const turns = numbers.map((number) => sent[number].turn);
        expect(turns).toEqual(ascending(turns));
        expect(new Set(turns).size).toBe(5);
        numbers.forEach((number, index) => {
          const { width, height, interlace } = sent[number];
          expect(labels[index]).toEqual({ width, height, interlace });
          expect(framesIn(results)[index][0]).toHaveLength(width * height);
          if (interlace === 0b1101) expect(numbers[index - 1]).toBe(number - 1);
        });
      }
    }
  });
});

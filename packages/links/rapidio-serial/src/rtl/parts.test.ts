import { range } from '@ip/common';
import { bool, defineModule, elaborate, input, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { describe, expect, it } from 'vitest';
import * as answers from '../../../rapidio/src/model/answers.testing.js';
import { laneAlignment } from './rx/deskew.js';
import { laneSync } from './rx/lane.js';
import { decodeSymbol, encodeSymbol } from './symbols.js';

/** Gives a function that plays items of four bits, `width` a clock, and then reads the result. */
function machine(width, build) {
  const definition = defineModule({
    name: 'machine',
    ports: () => ({ items: input(uint(4 * width)), result: output(bool) }),
    rtl: (m, io) =>
      io.result.set(
        build(
          m,
          range(width).map((n) => io.items.slice(4 * n + 3, 4 * n).toBools()),
        ),
      ),
  });
  const sim = new Simulator(elaborate(definition));
  return (items) => {
    sim.reset();
    const padded = [...Array((width - (items.length % width)) % width).fill(0), ...items];
    for (let at = 0; at < padded.length; at += width) {
      sim.poke(
        'items',
        padded.slice(at, at + width).reduceRight((all, item) => 16 * all + item),
      );
      sim.step();
    }
    return sim.peek('result') === 1n;
  };
}

describe('the known answers', () => {
  it.each([1, 2, 4])('of lane synchronization hold at %i groups a clock', (width) => {
    const play = machine(
      width,
      (m, groups) =>
        laneSync(
          m,
          groups.map(([isComma, isInvalid]) => ({ isComma, isInvalid })),
        ).hasSync,
    );
    const codes = { valid: 0, 'K28.5': 1, invalid: 2 };
    const expand = (run) => Array(Number(run.split(':')[0])).fill(codes[run.split(':')[1]]);
    const results = answers.laneSync.map(([runs]) => [runs, play(runs.split(' ').flatMap(expand))]);
    expect(results).toEqual(answers.laneSync);
  });

  it.each([1, 2])('of lane alignment hold at %i columns a clock', (width) => {
    const play = machine(width, laneAlignment);
    const expand = (columns) => [...columns].flatMap((column) => [column === 'A' ? 15 : 11, 0, 0]);
    const results = answers.laneAlignment.map(([columns]) => [columns, play(expand(columns))]);
    expect(results).toEqual(answers.laneAlignment);
  });

  it('of control symbols pass the check, fail it with any bit wrong, and are made again', () => {
    const codec = defineModule({
      name: 'codec',
      ports: () => ({ given: input(uint(24)), made: output(uint(24)), good: output(bool) }),
      rtl(_, io) {
        const { symbol, isGood } = decodeSymbol(io.given);
        const isRefusal = symbol.reply.eq('notAccepted');
        const detail = io.given.slice(13, 11).and(uint(3).zero.subWrap(isRefusal.bits.extend(3)));
        io.made.set(encodeSymbol(symbol.with({ detail: symbol.detail.or(detail) })));
        io.good.set(isGood);
      },
    });
    const sim = new Simulator(elaborate(codec));
    const after = (bits, pin) => (sim.poke('given', bits), Number(sim.peek(pin)));
    for (const [[stype0, , parameter1, stype1], , hex] of answers.serialSymbols) {
      const bits = Number.parseInt(hex, 16);
      expect(after(bits, 'good')).toBe(1);
      expect(range(24).filter((bit) => after(bits ^ (1 << bit), 'good'))).toEqual([]);
      const isOurs = [2, 6].includes(stype0) || ([0, 1, 4].includes(stype0) && parameter1 === 31);
      if (isOurs && stype1 !== 6)
        expect(after(bits, 'made').toString(16).padStart(6, '0')).toBe(hex);
    }
  });
});

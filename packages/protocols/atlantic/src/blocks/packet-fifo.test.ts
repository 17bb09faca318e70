import { streamOf } from '@ip/blocks';
import { Random } from '@ip/common';
import { bool, defineModule, elaborate, inDomain, input, mux, output, uint } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import { atlanticWord, packetFifo } from '../index.js';

const length = 3;
const link = { width: 8 };

/** Stores packets of three words, and shows what the reader knows. */
const probe = defineModule({
  name: 'probe',
  domains: () => ({
    write: { clock: 'write_clk', reset: { name: 'write_reset' } },
    read: { clock: 'read_clk', reset: { name: 'read_reset' } },
  }),
  ports: () => ({
    push: input(bool),
    pop: inDomain('read', input(bool)),
    has_end: inDomain('read', output(bool)),
    level: inDomain('read', output(uint(5))),
    /** Words up to the next end. */
    left: inDomain('read', output(uint(2))),
  }),
  rtl(m, io) {
    const countDown = (side, name, moves) => {
      const left = side.reg(name, uint(2), { reset: length });
      side.when(moves, () => left.next(mux(left.eq(1), length, left.subWrap(1))));
      return left;
    };
    const [reader, pushed] = [m.in('read'), m.wire('pushed', bool)];
    const eop = countDown(m, 'to_write', pushed).eq(1);
    const words = streamOf(m, 'words', {
      valid: io.push,
      payload: atlanticWord(link).zero.with({ eop }),
    });
    pushed.set(words.fire);
    const queue = packetFifo(m, 'queue', words, link, { depth: 16, to: reader.domain });
    queue.output.ready.set(io.pop);
    io.has_end.set(queue.hasEnd);
    io.level.set(queue.outputLevel);
    io.left.set(countDown(reader, 'to_read', queue.output.fire));
  },
});

function started(write_clk, read_clk) {
  const options = { periods: { write_clk, read_clk }, lateSynchronizers: true };
  const simulator = new Simulator(elaborate(probe), options);
  simulator.reset();
  return { simulator, peek: (name) => Number(simulator.peek(name)) };
}

it.each([
  [3, 20],
  [10, 11],
  [20, 3],
])('shows an end only with its words, at periods of %i and %i', (...periods) => {
  const { simulator, peek } = started(...periods);
  const random = new Random(1);
  const pushChance = Math.min(0.5, periods[0] / periods[1] / 2);
  const seen = { ends: 0, early: 0 };
  for (let tick = 0; tick < 20_000; tick++) {
    simulator.poke({ push: random.chance(pushChance), pop: random.chance(0.9) });
    simulator.tick();
    seen.ends += peek('has_end');
    if (peek('has_end') === 1 && peek('level') < peek('left')) seen.early++;
  }
  expect([seen.ends > 100, seen.early]).toEqual([true, 0]);
});

it.each(['write_reset', 'read_reset'])('forgets its words and their ends on %s alone', (reset) => {
  const { simulator, peek } = started(10, 7);
  const after = (pin, clocks) => {
    simulator.poke(pin, 1);
    simulator.step(clocks);
    simulator.poke(pin, 0);
    simulator.step(30);
    return [peek('level'), peek('has_end')];
  };
  simulator.step(30);
  after('push', length);
  expect(after('pop', 10)).toEqual([0, 0]);
  expect(after('push', 2 * length)).toEqual([6, 1]);
  expect(after(reset, 2)).toEqual([0, 0]);
  expect(after('push', length)).toEqual([3, 1]);
});

import { Random, range } from '@ip/common';
import { hexOf } from '@ip/link';
import { describe, expect, it } from 'vitest';
import { latencyBudget } from '../../calculators.js';
import { counting, randomBytes, Receiver, whole } from './receiver.testing.js';

const head = (port) => whole(port, counting(16), { eop: false });
const tail = (port) => whole(port, counting(2, 17), { sop: false });
const [opening, joined] = [hexOf(counting(16)), hexOf(counting(18))];
const isWholeOrMarked = (data) => (hex) => hex === hexOf(data) || hex.endsWith('!');

describe('the alignment buffer', () => {
  it.each([
    [32, 1, [15, 17, 19]],
    [64, 1.25, [9, 17, 19, 25]],
    [128, 1.6, [1, 16, 17, 33]],
  ])('of %i bits keeps up at %f times the clock', (dataPathWidth, ratio, lengths) => {
    const rx = new Receiver({ dataPathWidth, bufferMode: 'individual' }, { ratio }).start();
    for (const length of lengths) {
      // A backlog that grew by a row in 50 would still be coming out at the end.
      const count = Math.ceil((600 * rx.c.words) / (length / 2 + 8));
      for (let sent = 0; sent < count; sent++) rx.bus.burst(whole(0, counting(length)));
      expect([rx.forget().settle(22).packets[0].length, rx.flags]).toEqual([count, []]);
    }
  });

  it('overflows behind a slow clock, says satisfied, and harms no packet unmarked', () => {
    const rx = new Receiver(
      { dataPathWidth: 32, numPorts: 2, bufferMode: 'individual' },
      { ratio: 0.5 },
    ).start();
    const data = counting(100);
    for (const burst of [head(1), ...Array(14).fill(whole(0, data))]) rx.bus.burst(burst);
    rx.bus.idle();
    while (!rx.is('err_rd_abuf_oflw')) rx.run(1);
    rx.run(60).status = [];
    expect(rx.run(100).status.join('')).toMatch(/^.{0,3}(3220)+.{0,3}$/);
    expect(rx.is('err_rd_abuf_oflw')).toBe(true);

    rx.settle(200)
      .sendBursts([tail(1), whole(1, data)])
      .run(60);
    expect([rx.flags, rx.is('err_rd_abuf_oflw')]).toEqual([['err_rd_abuf_oflw'], false]);
    expect(rx.packets[0].every(isWholeOrMarked(data))).toBe(true);
    expect(rx.packets[0].length).toBeGreaterThan(8);
    expect(rx.packets[1]).toEqual([expect.stringMatching(`^${opening}.*!$`), hexOf(data)]);
  });

  it.each([32, 128])('of %i bits is flushed by pulses 20 clocks apart', (dataPathWidth) => {
    const rx = new Receiver({ dataPathWidth, numPorts: 2 }).start();
    const data = counting(61);
    for (const burst of [head(1), ...Array(rx.c.words * 5).fill(whole(0, data))])
      rx.bus.burst(burst);
    for (let flushes = 0; flushes < 4; flushes++) rx.run(19).pulse('ctl_rd_abuf_flush');
    const { packets } = rx.settle();
    expect(packets[0].every(isWholeOrMarked(data))).toBe(true);
    expect(packets[0].filter((hex) => hex === hexOf(data)).length).toBeLessThan(rx.c.words * 5 - 3);
    expect([packets[0].at(-1), packets[1]]).toEqual([hexOf(data), [expect.stringMatching(/!$/)]]);
  });
});

it.each([
  [{ dataPathWidth: 32 }, 1],
  [{ dataPathWidth: 32, bufferMode: 'individual' }, 1],
  [{ dataPathWidth: 64, dpa: true }, 1.25],
  [{ dataPathWidth: 128 }, 1.6],
])('brings a word to the buffer within its budget, with %o', (values, ratio) => {
  const rx = new Receiver(values, { ratio }).start();
  rx.isReading[0] = false;
  rx.bus.burst(whole(0, counting(2)));
  rx.bus.idle();
  let clocks = 0;
  while (rx.run(1).sim.peek('buffer0_write_level') === 0n) clocks++;
  expect(2 * rx.c.words * clocks).toBeLessThanOrEqual(latencyBudget(rx.c, rx.c).receiveData);
});

describe('a shared buffer', () => {
  let shared;
  const receiver = () =>
    (shared ??= new Receiver({ numPorts: 4, bufferSize: 512, runtimeProgrammable: true }))
      .reset()
      .start();

  it('keeps the order of arrival, and all 8 bits of an address that it checks by two', () => {
    const rx = receiver().sendBursts([head(6), head(1), tail(2), tail(1)]);
    expect(rx.words.map(({ port, eop }) => `${port}${eop ? '.' : ''}`).join(' ')).toBe(
      '6 6 1 1 2. 1.',
    );
    expect(rx.flags).toEqual(['err_ry_paddr']);
  });

  it('repairs a missing start and end, naming the port, unless told not to', () => {
    const rx = receiver();
    const named = [];
    rx.watch = (rising) => {
      const flag = ['msop', 'meop'].find((name) => rx.is(`err_ry_${name}0`));
      if (flag && rising.includes('rxsys_clk'))
        named.push([flag, rx.sim.peek('stat_ry_mp_erradr')]);
    };
    const bursts = [tail(3), head(2), head(2), tail(2), head(2), tail(2)];
    expect(rx.sendBursts(bursts).packets).toEqual({
      2: [expect.stringMatching(`^${opening}.*!$`), joined],
    });
    expect(named).toEqual([
      ['msop', 3n],
      ['meop', 2n],
    ]);
    rx.watch = undefined;

    rx.sim.poke('ctl_ry_errchk_chkpkt', 0);
    expect([rx.forget().sendBursts(bursts).words.length, rx.flags]).toEqual([9, []]);
  });

  it('counts the rest of a packet that a short burst ended as a missing start', () => {
    const rx = receiver().sendBursts([whole(1, counting(6), { eop: false }), tail(1)]);
    expect([rx.packets, rx.flags]).toEqual([
      { 1: ['010203040506!'] },
      ['err_rd_eightn', 'err_ry_msop0'],
    ]);
  });

  it('ends open packets on overflow, says satisfied until it is empty, and resumes', () => {
    const rx = receiver();
    rx.sim.poke({ ctl_ry_ae: 512, ctl_ry_af: 512 });
    rx.isReading[0] = false;
    rx.sendBursts([whole(3, counting(9)), head(1), whole(0, counting(600))]).status = [];
    expect([rx.run(40).status.includes(0), rx.is('err_ry_fifo_oflw0')]).toEqual([false, true]);

    rx.isReading[0] = true;
    rx.run(80).sendBursts([tail(1), whole(1, counting(1))]);
    const cut = expect.stringMatching(/!$/);
    expect(rx.packets).toEqual({ 0: [cut], 1: [cut, '01'], 3: [hexOf(counting(9))] });
    expect([rx.flags, rx.is('err_ry_fifo_oflw0')]).toEqual([['err_ry_fifo_oflw0'], false]);
  });

  it.each([0, 1])('raises dav at the threshold, and with eopdav %i at an end', (eopdav) => {
    const rx = receiver();
    rx.sim.poke({ ctl_ax_ftl: 32, ctl_ax_fifo_eopdav: eopdav });
    rx.isReading[0] = false;
    const davs = [head(0), tail(0), whole(0, counting(1))].map((burst) =>
      rx.sendBursts([burst]).is('a0_arxdav'),
    );
    expect(davs).toEqual([false, eopdav === 1, true]);
  });

  it('gives a word a clock after ena, holds it, and flags a read with nothing there', () => {
    const rx = receiver();
    rx.isReading[0] = false;
    const { sim } = rx.sendBursts([whole(0, counting(9))]);
    const shown = [1, 0, 0, 1, 1, 0].map((ena) => {
      sim.poke('a0_arxena', ena);
      sim.step(1, 'rxsys_clk');
      return `${rx.is('a0_arxval') ? sim.peek('a0_arxdat') >> 56n : '-'}${rx.is('stat_a0_fifo_empty0') ? 'e' : ''}`;
    });
    expect(shown).toEqual(['1', '1', '1', '9', '-e', '-']);
  });

  it('is emptied by a reset in mid-packet', () => {
    const rx = receiver();
    rx.isReading[0] = false;
    rx.sendBursts([head(0)]).sim.poke('rxreset_n', 0);
    expect(['stat_rd_rdat_sync', 'a0_arxval', 'rstat'].map((name) => rx.sim.peek(name))).toEqual([
      0n,
      0n,
      3n,
    ]);
    expect(
      rx
        .reset()
        .start()
        .sendBursts([whole(0, counting(1))]).packets,
    ).toEqual({ 0: ['01'] });
  });
});

it.each([2, 4])(
  'flags a flipped bit two clocks after its word, with %i RAM blocks',
  (fifoRamBlocks) => {
    const rx = new Receiver({
      dataPathWidth: 32,
      parityProtectedMemory: true,
      fifoRamBlocks,
    }).start();
    rx.isReading[0] = false;
    const { sim } = rx.sendBursts([whole(0, counting(24))]);
    const ram = sim.memory('buffer0_bank0_ram.words');
    ram.set(3, ram.get(3) ^ 0x100n);
    sim.poke('a0_arxena', 1);
    const flagged = range(10).map(() => (sim.step(), rx.is('err_a0_fifo_parity0')));
    expect(flagged).toEqual(range(10).map((clock) => clock === 3 + 2));
  },
);

it('drains after an overflow for a reader that waits for dav, even without eopDav', () => {
  const values = { dataPathWidth: 32, bufferSize: 512, eopDav: false, atlanticClock: 'multiple' };
  const rx = new Receiver(values).start();
  rx.isReading[0] = false;
  rx.sendBursts([whole(0, counting(600))]);
  expect(rx.is('err_ry_fifo_oflw0')).toBe(true);

  rx.watch = () => (rx.isReading[0] = rx.is('a0_arxdav'));
  rx.run(200).sendBursts([whole(0, counting(1))]);
  expect([rx.is('err_ry_fifo_oflw0'), rx.is('a0_arxdav')]).toEqual([false, false]);
  expect(rx.packets).toEqual({ 0: [expect.stringMatching(/!$/)] });
});

it('serves individual buffers on their own clocks, past a stalled one and an unknown port', () => {
  const values = { numPorts: 3, bufferMode: 'individual', atlanticClock: 'multiple' };
  const rx = new Receiver(values, { lateSynchronizers: true }).start();
  const random = new Random(1);
  const bursts = range(60).map(() =>
    whole(random.int(0, 3), randomBytes(random, random.int(1, 50))),
  );
  const of = (port) => bursts.filter((burst) => burst.port === port).map(({ data }) => hexOf(data));
  rx.isReading[1] = false;
  expect([rx.sendBursts(bursts).packets, rx.flags]).toEqual([
    { 0: of(0), 2: of(2) },
    ['err_ry_paddr'],
  ]);
  rx.isReading[1] = true;
  expect(rx.run(100).packets[1]).toEqual(of(1));
});

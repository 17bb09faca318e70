import { Random, range } from '@ip/common';
import { hexOf } from '@ip/link';
import { expect, it } from 'vitest';
import { wordsOfText } from '../../model/answers.testing.js';
import { idleWord } from '../../model/index.js';
import { counting, Receiver, whole } from './receiver.testing.js';

const packet = whole(0, counting(45, 100));
const carries = (rx) => {
  rx.settle().forget().sendBursts([packet]);
  return rx.flags.length === 0 && rx.packets[0]?.[0] === hexOf(packet.data);
};
const late = (lane, bits) => range(17).map((each) => (each === lane ? bits : 0));

const made = {};
function receiver(values = {}) {
  return (made[JSON.stringify(values)] ??= new Receiver({ dpa: true, ...values })).reset();
}

it.each([64, 128])('removes any skew of up to 4 bits at a width of %i', (dataPathWidth) => {
  const random = new Random(dataPathWidth);
  const skews = [
    late(16, 4),
    late(16, 4).map((bits) => 4 - bits),
    ...range(6).map(() => range(17).map(() => 3 + random.int(0, 4))),
  ];
  for (const skew of skews) {
    const rx = Object.assign(receiver({ dataPathWidth }), { skew }).train(24);
    expect([rx.is('stat_rd_dpa_locked'), rx.flags, carries(rx)]).toEqual([true, [], true]);
  }
});

it.each([5, 9, 12])('reports %i bits of skew, and does not lock', (bits) => {
  const rx = Object.assign(receiver(), { skew: late(3, bits) }).train(140);
  expect([rx.flags, rx.is('stat_rd_dpa_locked'), rx.words]).toEqual([['err_rd_dpa'], false, []]);
});

it('waits for every lane, and reports one that is lost while it aligns', () => {
  const rx = Object.assign(receiver(), { skew: late(0, 4) });
  rx.sim.poke('rd_lvds_locked', 0xffff);
  expect([rx.train(20).is('stat_rd_dpa_locked'), rx.flags]).toEqual([false, []]);
  expect(rx.sim.peek('stat_rd_dpa_lvds_locked')).toBe(0xffffn);
  rx.sim.poke('rd_lvds_locked', 0x1ffff);
  rx.train(3).sim.poke('rd_lvds_locked', 0x1fffe);
  expect([rx.train(20).is('stat_rd_dpa_locked'), rx.flags]).toEqual([false, ['err_rd_dpa']]);
});

it('aligns again only when told to, and only on real training', () => {
  const rx = Object.assign(receiver().start(), { skew: late(5, 2) }).train(20);
  expect(rx.is('stat_rd_dpa_locked')).toBe(true);
  expect(rx.flags).toContain('err_rd_dip4');

  const lookalike = Uint8Array.from(
    wordsOfText('d0FFF*10 dF000*10').flatMap((word) => [word >> 8, word]),
  );
  rx.pulse('ctl_rd_dpa_force_unlock')
    .run(30)
    .forget()
    .sendBursts(Array(20).fill(whole(0, lookalike)));
  expect([rx.is('stat_rd_dpa_locked'), rx.words, rx.flags, new Set(rx.status)]).toEqual([
    false,
    [],
    [],
    new Set([3]),
  ]);
  expect(carries(rx.start())).toBe(true);
});

it('ends the packet that an unlock cuts', () => {
  const rx = receiver().start();
  rx.bus.burst(whole(0, counting(400)));
  const [cut] = rx.run(20).pulse('ctl_rd_dpa_force_unlock').settle().packets[0];
  expect(cut).toMatch(/^0102030405.{100,400}!$/);
});

it.each([true, false])(
  'on losing a lane after training, with ignoring %s',
  (ignoreDpaLockAfterTraining) => {
    const rx = receiver(ignoreDpaLockAfterTraining ? {} : { ignoreDpaLockAfterTraining }).start();
    rx.sim.poke('rd_lvds_locked', 0x1fffe);
    expect([carries(rx), rx.status.includes(0)]).toEqual([
      ignoreDpaLockAfterTraining,
      ignoreDpaLockAfterTraining,
    ]);
  },
);

it('retrains by itself after sync is lost, but not before it was first gained', () => {
  const rx = receiver({ retrainClocks: 100, dip4GoodThreshold: 15 }).train(5);
  rx.queue.push(...Array(4 * 150).fill(idleWord ^ 1));
  expect([rx.run(150).is('stat_rd_rdat_sync'), rx.is('stat_rd_dpa_locked')]).toEqual([false, true]);
  expect(carries(rx)).toBe(true);

  rx.skew = late(2, 3);
  rx.queue.push(...Array(4 * 20).fill(idleWord ^ 1));
  expect([rx.train(15).is('stat_rd_rdat_sync'), rx.is('stat_rd_dpa_locked')]).toEqual([
    false,
    true,
  ]);
  expect(carries(rx.train(40))).toBe(true);
});

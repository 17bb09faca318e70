import { range } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { byPort, packetOf, rigsOf, satisfied, starving } from './rig.testing.js';

const small = { dataPathWidth: 128, bufferSize: 512, numPorts: 5 };
const pinnedRig = rigsOf({ ...small, runtimeProgrammable: true, parityProtectedMemory: true });
const clockedRig = rigsOf({ ...small, runtimeProgrammable: true, atlanticClock: 'multiple' });

function stopped(rig) {
  rig.statusOf = () => satisfied;
  return rig.start();
}

describe.each([
  ['one clock', pinnedRig],
  ['two clocks', clockedRig],
])('a buffer on %s', (_, newRig) => {
  it.each([16, 96])('keeps dav high while %i bytes are free', (bytes) => {
    const rig = stopped(newRig({ pins: { ctl_ax_fth: bytes } }));
    rig.send(packetOf(0, 16 * 40));
    rig.run(60);
    expect(40 - rig.queues[0].length).toBe((512 - bytes) / 16 + 1);
    rig.statusOf = () => starving;
    rig.untilPackets(1);
    expect(rig.packets).toEqual([packetOf(0, 16 * 40)]);
  });

  it('aborts the open packets on overflow, drains, and starts again', () => {
    const rig = stopped(newRig());
    rig.obeysDav = false;
    const [whole, cut, unchecked] = [packetOf(1, 40), packetOf(3, 64), packetOf(200, 16 * 40)];
    rig.send(whole);
    rig.write(rig.wordsOf(cut).slice(0, 2));
    rig.send(unchecked);
    rig.untilWritten();
    const states = rig.watch(
      rig.userClocks[0],
      (peek) => `${peek('err_a0_fifo_oflw0')}${peek('a0_atxdav')}`,
    );
    rig.statusOf = () => starving;
    rig.untilPackets(3);
    rig.run(10);
    expect([...new Set(states)]).toEqual(['10', '01']);

    rig.write(rig.wordsOf(cut).slice(2));
    rig.send(cut);
    rig.untilPackets(4);
    const outline = rig.packets.map(({ port, data, error }) => [port, data.length / 16, error]);
    expect(outline).toEqual([
      [1, 2.5, undefined],
      [200, 28, true],
      [3, 3, true],
      [3, 4, undefined],
    ]);
    expect([rig.packets[0], rig.packets[3], rig.faults]).toEqual([whole, cut, []]);
  });
});

describe('the checker of a transmitter', () => {
  it.each([
    [1, 4, ['msop 4', 'meop 4'], ['S!']],
    [1, 5, [], ['-', 'S', 'S']],
    [0, 4, [], ['-', 'S', 'S']],
  ])('with its pin at %i, on port %i, raises %j', (isOn, port, expected, bursts) => {
    const rig = pinnedRig({ pins: { ctl_ax_errchk_chkpkt: isOn } }).start();
    const flags = rig.watch('tdint_clk', (peek) => {
      const flag = ['msop', 'meop'].find((name) => peek(`err_a0_${name}0`));
      return flag && `${flag} ${peek('stat_a0_mp_erradr0')}`;
    });
    const [start, end] = rig.wordsOf(packetOf(port, 32));
    rig.write([end, start, start, end]);
    rig.run(40);
    expect(flags).toEqual(expected);
    expect(rig.bursts.map(({ sop, err }) => (sop ? 'S' : '-') + (err ? '!' : ''))).toEqual(bursts);
    expect(rig.faults).toEqual([]);
  });
});

describe('parity', () => {
  it('flags a stored bit that has flipped, once', () => {
    const rig = stopped(pinnedRig());
    const flags = rig.watch('tdint_clk', (peek) => peek('err_td_fifo_parity0') || undefined);
    const packets = range(2).map((port) => packetOf(port, 160));
    rig.send(...packets);
    rig.untilWritten();
    const memory = rig.sim.memory('buffer0_bank1_ram.words');
    memory.set(6, memory.get(6) ^ (1n << 77n));
    rig.statusOf = () => starving;
    rig.untilPackets(2);
    expect([flags, byPort(rig.packets)[0]]).toEqual([[1], packets[0]]);
    expect(rig.packets[1]).not.toEqual(packets[1]);
  });
});

describe('the empty flag', () => {
  it('pulses if a unit is made longer than what is stored while it is read', () => {
    const rig = stopped(pinnedRig({ pins: { ctl_td_burstlen: 256 } }));
    const flags = rig.watch('tdint_clk', (peek) => peek('stat_td_fifo_empty0') || undefined);
    const words = rig.wordsOf(packetOf(0, 400));
    rig.write(words.splice(0, 16));
    rig.statusOf = () => starving;
    rig.until(() => rig.peek('tctl') === 0);
    rig.sim.poke('ctl_td_burstlen', 288);
    rig.run(30);
    rig.write(words);
    rig.untilPackets(1);
    expect([flags.length > 0, rig.packets]).toEqual([true, [packetOf(0, 400)]]);
  });
});

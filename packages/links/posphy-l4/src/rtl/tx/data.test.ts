import { Random, range } from '@ip/common';
import { lacks } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { replay } from '../../files/bus-checker.testing.js';
import { wordsOfText } from '../../model/answers.testing.js';
import { idleWord, isControl, readControl } from '../../model/index.js';
import { byPort, packetOf, rigsOf, satisfied, starving } from './rig.testing.js';

const individual = { bufferMode: 'individual', numPorts: 3 };
const variants = [
  { dataPathWidth: 32 },
  { dataPathWidth: 32, atlanticWidth: 64, fifoRamBlocks: 2, ...individual, maxT: 90 },
  { dataPathWidth: 64, atlanticClock: 'multiple', burstUnitSize: 16, maxT: 200 },
  { dataPathWidth: 64, atlanticWidth: 128, burstLimit: 1024 + 512 },
  { dataPathWidth: 64, atlanticWidth: 128, liteTransmitter: true, fifoRamBlocks: 2 },
  { dataPathWidth: 128, liteTransmitter: true, ...individual, burstUnitSize: 16, maxT: 300 },
  { dataPathWidth: 128, numPorts: 20 },
  { dataPathWidth: 128, ...individual, atlanticClock: 'multiple', fifoRamBlocks: 2, maxT: 150 },
].map((params) => [JSON.stringify(params), rigsOf({ numPorts: 6, bufferSize: 512, ...params })]);

/** The words of all ports' packets, which take turns at multiples of 16 bytes. */
function interleaved(rig, random, packets) {
  const queues = range(rig.c.numPorts).map((port) =>
    packets.filter((packet) => packet.port === port).flatMap((packet) => rig.wordsOf(packet)),
  );
  const words = [];
  while (queues.some((queue) => queue.length > 0)) {
    const turn = (random.int(1, 5) * 16) / rig.c.atlanticBytes;
    const queue = random.pick(queues);
    const end = queue.slice(0, turn).findIndex(({ eop }) => eop);
    words.push(...queue.splice(0, end < 0 ? turn : end + 1));
  }
  return words;
}

function runBusily(newRig) {
  const rig = newRig();
  const random = new Random(2);
  const packets = [...range(70), 300, 700].map((size) => ({
    ...packetOf(random.int(0, rig.c.numPorts - 1), size + 1, random.int(0, 255)),
    ...(size % 10 === 3 && { error: true }),
  }));
  rig.statusOf = () => (random.chance(0.3 / rig.c.numPorts) ? satisfied : random.int(0, 1));
  rig.idleChance = 0.3;
  const flags = ['err_a0_fifo_oflw0', 'err_a0_msop0', 'err_a0_meop0', 'stat_td_fifo_empty0'];
  const raised = rig.watch('tdint_clk', (peek) => flags.find(peek));
  rig.write(interleaved(rig, random, packets));
  rig.untilPackets(packets.length);
  return { rig, packets, raised };
}

describe.each(variants)('a transmitter of %s', (_, newRig) => {
  let run;
  const busyRun = () => (run ??= runBusily(newRig));

  it('sends packets of every length legally, under idles and changing status', () => {
    const { rig, packets, raised } = busyRun();
    expect([...rig.faults, ...raised]).toEqual([]);
    expect(byPort(rig.packets)).toEqual(byPort(packets));
    if (rig.c.isShared) return;
    const cut = rig.bursts.filter(({ eop }) => !eop);
    expect(cut.filter(({ data }) => data.length % rig.c.burstUnitSize > 0)).toEqual([]);
  });

  it.skipIf(lacks('iverilog'))('breaks no rule of the Verilog bus checker meanwhile', () => {
    expect(replay(busyRun().rig)).toBe('0 errors');
  });
});

describe.each([0, 2, 3, 4, 6].map((index) => variants[index]))('the packing of %s', (_, newRig) => {
  it('takes no more words than the rules need', () => {
    const rig = newRig();
    const step = rig.c.liteTransmitter ? rig.c.words : 2;
    for (const size of [1, 14, 15, 16, 17, 23, 33, 40, 48, 53, 64, 65]) {
      rig.statusOf = () => satisfied;
      rig.run(2 * rig.c.numPorts + 12, 'tsclk');
      rig.send(...range(5).map((index) => packetOf(index % 3, size)));
      rig.untilWritten();
      const from = rig.words.length;
      rig.statusOf = () => starving;
      rig.untilPackets(rig.packets.length + 5);

      const words = rig.words.slice(from);
      const kinds = words.map((word) => isControl(word) && readControl(word).kind);
      const starts = range(words.length).filter((at) => kinds[at] === 'start');
      const distances = range(4)
        .filter((n) => !kinds.slice(starts[n], starts[n + 1]).includes('training'))
        .map((n) => starts[n + 1] - starts[n]);
      const needed = Math.max(8, step * Math.ceil((1 + Math.ceil(size / 2)) / step));
      expect([size, ...new Set(distances)]).toEqual([size, needed]);
    }
    expect(rig.faults).toEqual([]);
  });
});

describe('the words on the bus', () => {
  it.each([0, 3, 6])('are the known ones for a lone packet, variant %i', (index) => {
    const rig = variants[index][1]().start();
    const from = rig.words.length;
    rig.send({ port: 5, data: Uint8Array.of(0x12, 0x34, 0x56, 0x78, 0x9a) });
    rig.run(20);
    expect(rig.words.slice(from).filter((word) => word !== idleWord)).toEqual(
      wordsOfText('c9053 d1234 d5678 d9A00 c600B'),
    );
    expect(rig.peek('tdclk').toString(2)).toBe('10'.repeat(rig.c.words / 2));
    expect(rig.peek('txinfo_aot')).toBe(1);
  });
});

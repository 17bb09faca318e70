import { range } from '@ip/common';
import { controlPacket, nominalSizes, packetStimulus, randomVideo } from '@ip/video';
import { readRegister, writeRegister } from '@ip/video';
import type { StimulusContext, VideoEvent, Write } from '@ip/video';
import { loadEntries } from './events.js';
import { syncAddresses, type ControlSyncConfig } from './params.js';

/** Each side changes alone, both do, and neither does. */
const sizes = [
  [4, 2],
  [4, 2],
  [0x8004, 2],
  [0x8004, 3],
  [2, 2],
  [2, 2],
  [3, 3],
].map(([width, height]) => ({ width: width!, height: height! }));

export function stimulus(config: ControlSyncConfig, context: StimulusContext): VideoEvent[][] {
  const { entries, links } = config;
  const { random } = context;
  const word = (): number => random.uint32();
  const change = (): Write[] =>
    loadEntries(range(entries).map(() => ({ address: word(), data: word() })));
  const rearm = writeRegister(syncAddresses.disable, 0);
  const counts = [entries, 1, 0x100, random.int(0, entries), 0, entries + 1, entries];

  const triggers = sizes.map((size, index) => [
    writeRegister(0, index === 3 ? 0b01 : 0b11),
    writeRegister(syncAddresses.count, counts[index]!),
    index === 5 ? writeRegister(syncAddresses.disable, 1) : rearm,
    controlPacket(size),
    randomVideo(links.inputs[0]!.format, 6, random),
    readRegister(syncAddresses.interrupt),
    readRegister(syncAddresses.disable),
    writeRegister(syncAddresses.interrupt, random.pick([0b10, 0b10, 0b01])),
  ]);
  const readAll = range(syncAddresses.firstEntry + 2 * entries).map((at) => readRegister(at));
  const packets = packetStimulus(context, { ...nominalSizes(config), setup: change(), change });
  return [...packets, ...triggers, readAll];
}

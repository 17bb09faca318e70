import { lateWordsFor } from '@ip/atlantic';
import { clog2 } from '@ip/common';
import { isTransmit, type Bus, type BusChannel } from '../bus.js';
import { spareWords, wordsOnTrust } from '../joining.js';
import { isBus, type Path, type Structure } from '../structure.js';

const usualWords = 16;

/** The far end keeps to the joining rule with nothing to spare, so that the bench tests the rule. */
function farChannel(bus: Bus, own: BusChannel, room: number | undefined): BusChannel {
  if (!isTransmit(bus) || bus.layer === 'link') return { ...own, burstWords: usualWords };
  const allowed = room === undefined ? wordsOnTrust(bus, own) : room - spareWords;
  const burstWords = bus.status === 'polledIgnoreStpa' ? allowed : usualWords;
  return { burstWords, lateWords: allowed };
}

function farPath(bus: Bus, own: BusChannel, index: number): Path {
  const { width, parity } = bus;
  const isPhySink = isTransmit(bus) && bus.layer === 'link';
  const burst = isPhySink ? wordsOnTrust(bus, own) + spareWords : usualWords;
  const bMarks = { threshold: usualWords / 2, burst: usualWords / 2 };
  const lateWords = bus.direction === 'sink' ? lateWordsFor(bMarks.burst) : 0;
  return {
    name: `b${index + 1}`,
    domain: 'a',
    b: { role: 'slave', options: { width, parity, remoteBurst: (lateWords * width) / 8 } },
    fifo: {
      width,
      depth: 2 ** clog2(burst + 2 * usualWords),
      aMarks: { threshold: burst, burst },
      bMarks,
    },
  };
}

/** An instance that matches the bus `name` of a core, with an Atlantic slave for each channel. */
export function farEndOf({ a, paths }: Structure, name: string): Structure {
  const path = paths.find((each) => each.name === name);
  const bus = path !== undefined && isBus(path.b) ? path.b : a;
  const marks = path ? [path.fifo?.bMarks] : paths.map(({ fifo }) => fifo?.aMarks);
  const far: Bus = {
    ...bus,
    layer: bus.layer === 'link' ? 'phy' : 'link',
    direction: bus.direction === 'source' ? 'sink' : 'source',
    channels: bus.channels.map((own, index) => farChannel(bus, own, marks[index]?.burst)),
    sxMode: 'normal',
    fixedBurst: false,
    hasPinRegisters: true,
  };
  const farPaths = bus.channels.map((own, index) => farPath(bus, own, index));
  return { a: far, paths: farPaths, parErrOnErr: false };
}

/** The bus as its sending end has it, which is what its rules go by. */
export function senderOf(structure: Structure, name: string, bus: Bus): Bus {
  return bus.direction === 'source' ? bus : farEndOf(structure, name).a;
}

import { hasAddresses, isTransmit, maskOf, noWord, parityOf, putWord, Turns } from '@ip/posphy';
import type { Bus, BusWord, Lines, Peer, SinkTraffic, SourceTraffic } from '@ip/posphy';
import { Level3Watcher } from './watcher.js';

/** What a source shows on one clock. */
interface Slot {
  readonly word: BusWord;
  readonly kind: 'word' | 'address' | 'idle';
}

const idle: Slot = { word: noWord, kind: 'idle' };

/** Fills slots with bursts, naming the port before each. */
function slotsOf(bus: Bus, traffic: SourceTraffic, turns: Turns): () => Slot {
  return function next(): Slot {
    const choice = turns.next();
    if (choice === 'idle') return idle;
    if (choice === 'word') return { kind: 'word', word: traffic.queues.take(turns.channel) };
    if (!hasAddresses(bus)) return next();
    const dat = turns.channel;
    return { kind: 'address', word: { ...noWord, dat, prty: parityOf(bus, dat) } };
  };
}

function linkSource(bus: Bus, traffic: SourceTraffic): Peer {
  const watcher = new Level3Watcher(bus);
  const nextSlot = slotsOf(bus, traffic, new Turns(bus, traffic, watcher.credit));
  return {
    clock(before, after) {
      watcher.clock(before);
      const { word, kind } = nextSlot();
      putWord(after, word);
      after.enb = +(kind !== 'word');
      after.sx = +(kind === 'address');
      after.adr = (before.adr + 1) % bus.channels.length;
    },
  };
}

function phySource(bus: Bus, traffic: SourceTraffic): Peer {
  const turns = new Turns(bus, traffic);
  const nextSlot = slotsOf(bus, traffic, turns);
  let [slot, isEnabled] = [idle, false];
  return {
    clock(before, after) {
      if (isEnabled) {
        const hasEnded = slot.word.eop === 1;
        if (hasEnded) turns.endBurst();
        slot = hasEnded && !hasAddresses(bus) ? idle : nextSlot();
      }
      isEnabled = before.enb === 0;
      putWord(after, slot.word);
      after.val = +(slot.kind === 'word');
      after.sx = +(slot.kind === 'address');
    },
  };
}

export function sourcePeer(bus: Bus, traffic: SourceTraffic): Peer {
  return (isTransmit(bus) ? linkSource : phySource)(bus, traffic);
}

export function sinkPeer(bus: Bus, traffic: SinkTraffic): Peer {
  const watcher = new Level3Watcher(bus);
  let asked = 0;
  return {
    clock(before: Readonly<Lines>, after: Lines) {
      const { selected } = watcher;
      const space = maskOf(bus, (channel) => traffic.hasSpace?.(channel) ?? true);
      const { word, channel } = watcher.clock(before);
      if (word !== undefined && channel !== undefined) traffic.take(channel, word);

      if (!isTransmit(bus)) {
        after.enb = +(space !== 2 ** bus.channels.length - 1);
        return;
      }
      after.direct = space;
      after.polled = (space >> asked) & 1;
      after.selected = selected === undefined ? 0 : (space >> selected) & 1;
      asked = before.adr;
    },
  };
}

import { isPolled, isTransmit, maskOf, nextChannel, noWord, putWord, Turns } from '@ip/posphy';
import type { Bus, Lines, Peer, SinkTraffic, SourceTraffic } from '@ip/posphy';
import { nullAddress } from '../pins.js';
import { Level2Watcher } from './watcher.js';

/** The address that a link shows: a port that it selects or, in direct mode, uses; else a poll. */
function addressing(bus: Bus): (channel: number, use: 'select' | 'transfer' | 'none') => number {
  let polls = 0;
  return (channel, use) => {
    if (use === 'select' || (use === 'transfer' && !isPolled(bus)))
      return bus.baseAddress + channel;
    return isPolled(bus) ? bus.baseAddress + (polls++ % bus.channels.length) : nullAddress;
  };
}

function showFlags(watcher: Level2Watcher, flags: number, after: Lines): void {
  const { polled, enabled } = watcher;
  after.direct = flags;
  after.polled = polled === undefined ? 0 : (flags >> polled) & 1;
  after.selected = enabled === undefined ? 0 : (flags >> enabled) & 1;
  after.polledDriven = +(polled !== undefined);
  after.selectedDriven = after.dataDriven = +(enabled !== undefined);
}

function linkSource(bus: Bus, traffic: SourceTraffic): Peer {
  const watcher = new Level2Watcher(bus);
  const turns = new Turns(bus, traffic, watcher.credit);
  const addressFor = addressing(bus);
  const uses = { turn: 'select', word: 'transfer', idle: 'none' } as const;
  return {
    clock(before, after) {
      watcher.clock(before);
      const choice = turns.next();
      if (choice === 'idle') turns.endBurst();
      putWord(after, choice === 'word' ? traffic.queues.take(turns.channel) : noWord);
      after.enb = +(choice !== 'word');
      after.adr = addressFor(turns.channel, uses[choice]);
    },
  };
}

function phySink(bus: Bus, traffic: SinkTraffic): Peer {
  const watcher = new Level2Watcher(bus);
  return {
    clock(before, after) {
      const space = maskOf(bus, (channel) => traffic.hasSpace?.(channel) ?? true);
      const { word, channel } = watcher.clock(before);
      if (word !== undefined && channel !== undefined) traffic.take(channel, word);
      showFlags(watcher, space, after);
    },
  };
}

function phySource(bus: Bus, traffic: SourceTraffic): Peer {
  const watcher = new Level2Watcher(bus);
  const { queues } = traffic;
  let stopped: number | undefined;
  return {
    clock(before, after) {
      watcher.clock(before);
      showFlags(
        watcher,
        maskOf(bus, (channel) => queues.has(channel)),
        after,
      );
      const { enabled } = watcher;
      const mayGive = enabled !== undefined && enabled !== stopped && queues.has(enabled);
      const word = mayGive && traffic.pauses?.() !== true ? queues.take(enabled) : undefined;
      stopped = word?.eop === 0 ? undefined : enabled;
      putWord(after, word ?? noWord);
      after.val = +(word !== undefined);
    },
  };
}

function linkSink(bus: Bus, traffic: SinkTraffic): Peer {
  const watcher = new Level2Watcher(bus);
  const addressFor = addressing(bus);
  const hasSpace = (channel: number): boolean => traffic.hasSpace?.(channel) ?? true;
  let [hasData, current, left] = [0, 0, 0];
  return {
    clock(before, after) {
      const { polled, enabled } = watcher;
      if (!isPolled(bus)) hasData = before.direct;
      else if (polled !== undefined)
        hasData = (hasData & ~(1 << polled)) | (before.polled << polled);
      const { word, channel } = watcher.clock(before);
      if (word !== undefined && channel !== undefined) traffic.take(channel, word);
      if (enabled !== undefined && before.enb === 0 && word?.eop !== 0) left = 0;

      if (left > 0 && hasSpace(current)) {
        left--;
        [after.enb, after.adr] = [0, addressFor(current, 'transfer')];
        return;
      }
      const suits = (each: number): boolean => ((hasData >> each) & 1) === 1 && hasSpace(each);
      const next = nextChannel(current, bus.channels.length, suits);
      [current, left] = next === undefined ? [current, 0] : [next, bus.channels[next]!.burstWords];
      [after.enb, after.adr] = [1, addressFor(current, next === undefined ? 'none' : 'select')];
    },
  };
}

export function sourcePeer(bus: Bus, traffic: SourceTraffic): Peer {
  return (isTransmit(bus) ? linkSource : phySource)(bus, traffic);
}

export function sinkPeer(bus: Bus, traffic: SinkTraffic): Peer {
  return (isTransmit(bus) ? phySink : linkSink)(bus, traffic);
}

import { counted } from '@ip/common';
import { isTransmit, type Bus, type BusChannel } from './bus.js';
import type { Structure } from './structure.js';

/** Three words that a PHY's flag has not yet counted, and the one that closes a packet. */
export const spareWords = 4;

/** The two words that a link sends before it can act on a flag. */
export const leastLateWords = 2;

/** The most words that a link sends a channel on the strength of a flag that has since fallen. */
export function wordsOnTrust({ status }: Pick<Bus, 'status'>, channel: BusChannel): number {
  return status === 'polledIgnoreStpa' ? channel.burstWords : channel.lateWords;
}

function busProblem(source: Bus, sink: Bus): string | undefined {
  if (source.direction !== 'source' || sink.direction !== 'sink') {
    return `they are a ${source.direction} and a ${sink.direction}, not a source and a sink`;
  }
  if (source.layer === sink.layer) return `both have the layer ${source.layer}`;
  const traits = ({ level, width, status, parity }: Bus): Record<string, string | number> => ({
    level: level.number,
    width,
    packetAvailable: status,
    parity,
  });
  const [sent, taken] = [traits(source), traits(sink)];
  const unlike = Object.keys(sent).find((key) => sent[key] !== taken[key]);
  if (unlike === undefined) return undefined;
  return `the source's ${unlike} is ${sent[unlike]} and the sink's ${taken[unlike]}`;
}

/**
 * Why the A interfaces of two configured cores cannot safely be wired together, or undefined if
 * they can. Channels are paired by address, so a level 2 link may be checked against each PHY.
 */
export function joiningProblem(source: Structure, sink: Structure): string | undefined {
  const problem = busProblem(source.a, sink.a);
  if (problem !== undefined) return problem;

  const offset = sink.a.baseAddress - source.a.baseAddress;
  const pairs = sink.paths.flatMap(({ fifo }, index) => {
    const channel = source.a.channels[index + offset];
    return channel === undefined ? [] : [{ fifo, channel, index }];
  });
  if (pairs.length === 0) return 'they have no address in common';
  if (source.a.level.number === 3 && source.paths.length > sink.paths.length) {
    return `the source has ${source.paths.length} channels and the sink ${sink.paths.length}`;
  }
  if (!isTransmit(source.a)) return undefined;

  for (const { fifo, channel, index } of pairs) {
    const sent = wordsOnTrust(source.a, channel);
    const room = fifo
      ? fifo.aMarks.burst - spareWords
      : wordsOnTrust(sink.a, sink.a.channels[index]!);
    if (sent <= room) continue;
    return (
      `the link may send ${counted(sent, 'word')} after the flag of channel ${index + 1} falls, ` +
      `and the PHY has room for ${room}; raise the PHY's burst, or lower the link's ` +
      (source.a.status === 'polledIgnoreStpa' ? 'burst' : 'remoteBurst')
    );
  }
  return undefined;
}

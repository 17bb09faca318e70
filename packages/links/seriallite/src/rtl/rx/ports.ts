// Shares the tokens out between the two receive ports.
import type { AtlanticWord, SlaveSource } from '@ip/atlantic';
import { delayLine, type Stream } from '@ip/blocks';
import { anyOf, bool, concat, uint, type Bool, type Builder } from '@ip/hdl';
import type { PortName } from '../../codes.js';
import type { Config, Port } from '../../config.js';
import { quarantineClocks } from '../../sizing.js';
import { onlyWhile, packetWord, type Event, type Message, type Status } from '../parts.js';
import { receiveBuffer, type ReceiveBuffer } from './buffer.js';
import { deframe, type Deframed } from './deframer.js';
import { answerPackets } from './replies.js';
import type { Kind, Token } from './tokens.js';

export interface ReceivePorts {
  readonly buffers: readonly { port: Port; buffer: ReceiveBuffer }[];
  readonly replies: Stream<Message> | undefined;
  readonly isDataError: Bool;
}

/** A stream's words, late enough that those from a cable being pulled can be withdrawn. */
function streamOf(m: Builder, c: Config, data: Event<Token>, isLocked: Bool): Deframed {
  const flags = onlyWhile(m, isLocked).reg('quarantined', uint(quarantineClocks), { reset: 0 });
  flags.next(concat(flags, data.valid).truncate(quarantineClocks));
  const dat = delayLine(m, 'quarantine', data.value.dat, { depth: quarantineClocks, ram: true });
  return {
    word: { valid: flags.msb, value: packetWord(c).zero.with({ dat, eop: true }) },
    isOpen: bool.of(false),
    isError: data.valid.and(data.value.unused.any()),
  };
}

export function receivePorts(
  m: Builder,
  c: Config,
  readers: Readonly<Record<PortName, SlaveSource | undefined>>,
  link: { token: Event<Token>; heard: Event<Status>; isAccepting: Bool; isLocked: Bool },
): ReceivePorts {
  const { isAccepting } = link;
  const token = link.token.value;
  const valid = m.name('is_traffic', link.token.valid.and(isAccepting));
  const is = (kind: Kind): Bool => valid.and(token.kind.eq(kind));
  const isSpoilt = m.wire('is_spoilt', bool);
  const packetsOf = (port: Port, isData: Bool, isOver: Bool): Deframed =>
    deframe(m.scope(port.name), c, port, {
      token,
      starts: is(`${port.name}Start`),
      ends: is(`${port.name}End`),
      isData,
      isCutOff: isAccepting.not().or(isOver),
      isSpoilt,
    });

  // Data is the priority port's while it has a packet open, or if there is no other port.
  const isNested = m.wire('is_nested', bool);
  const [nested, outer] = [is('data').and(isNested), is('data').and(isNested.not())];
  const { regular, priority } = c;
  const ofPriority =
    priority && packetsOf(priority, nested, is('regularStart').or(is('regularEnd')));
  const ofRegular =
    regular &&
    (regular.isStream
      ? streamOf(m, c, { valid: outer, value: token }, link.isLocked)
      : packetsOf(regular, outer, bool.of(false)));
  isNested.set(regular === undefined || (ofPriority?.isOpen ?? false));
  const errors = [ofPriority, ofRegular].flatMap((each) => each?.isError ?? []);
  isSpoilt.set(anyOf([valid.and(token.isError), ...errors]));

  let replies: Stream<Message> | undefined;
  const buffers = c.ports.map((port) => {
    const { word } = port.name === 'regular' ? ofRegular! : ofPriority!;
    const store = (kept: Event<AtlanticWord>): ReceiveBuffer =>
      receiveBuffer(m.scope(`${port.name}_buffer`), c, port, kept, readers[port.name]!);
    if (port.name === 'regular' || !c.retry) return { port, buffer: store(word) };
    const answered = answerPackets(m.scope('retry'), word, link, store);
    replies = answered.replies;
    return { port, buffer: answered.buffer };
  });
  return { buffers, replies, isDataError: isSpoilt.and(isAccepting) };
}

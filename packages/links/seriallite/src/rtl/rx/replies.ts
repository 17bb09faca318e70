// The receiver's half of retry. The expected number outlasts a retraining.
import type { AtlanticWord } from '@ip/atlantic';
import { fifo, streamOf, type Stream } from '@ip/blocks';
import { bool, mux, reg, struct, uint, type Bool, type Builder } from '@ip/hdl';
import { messageTypes } from '../../codes.js';
import { message, onlyWhile, sequenceNumber } from '../parts.js';
import type { Event, Message, Status } from '../parts.js';
import type { ReceiveBuffer } from './buffer.js';

const reply = struct({ number: sequenceNumber, isNack: bool });

/** Hands `store` only the packet that is expected, and answers each one. */
export function answerPackets(
  m: Builder,
  { valid, value: word }: Event<AtlanticWord>,
  { heard, isAccepting }: { heard: Event<Status>; isAccepting: Bool },
  store: (word: Event<AtlanticWord>) => ReceiveBuffer,
): { buffer: ReceiveBuffer; replies: Stream<Message> } {
  const { expected, hasKeptAny } = m.regs({
    expected: reg(sequenceNumber, { reset: 0 }),
    hasKeptAny: reg(bool, { reset: false }),
  });
  const number = word.adr.slice(7, 4);
  const distance = m.name('distance', number.subWrap(expected));
  const buffer = store({ valid: valid.and(number.eq(expected)), value: word });
  m.when(buffer.keeps, () => {
    expected.next(expected.addWrap(1));
    hasKeptAny.next(true);
  });
  // While either end has had no traffic since its reset, there is no history to keep.
  m.when(heard.valid.and(heard.value.isFresh.or(hasKeptAny.not())), () =>
    expected.next(heard.value.oldest),
  );

  const accepting = onlyWhile(m, isAccepting);
  const hasNacked = accepting.reg('has_nacked', bool, { reset: false });
  const ends = valid.and(word.eop);
  const isDuplicate = word.err.not().and(distance.msb);
  const isWrong = word.err.or(distance.any().and(distance.msb.not()));
  const isNack = m.name('is_nack', ends.and(isWrong).and(hasNacked.not()));
  m.when(isNack, () => hasNacked.next(true));
  m.when(buffer.keeps, () => hasNacked.next(false));

  // Replies leave faster than packets can come. One that finds no room is repaired as if lost.
  const made = streamOf(m, 'made', {
    valid: buffer.keeps.or(ends.and(isDuplicate)).or(isNack),
    payload: reply.of({ number: mux(isNack, expected, number), isNack }),
  });
  const replies = fifo(accepting, 'queue', made, { depth: 4 }).output.map((each) =>
    message.of({
      value: each.number.extend(8),
      kind: mux(each.isNack, uint(2).of(messageTypes.nack), messageTypes.ack),
    }),
  );
  return { buffer, replies };
}

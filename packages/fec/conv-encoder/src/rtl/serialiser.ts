import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { mux, pack, reg, uint, type Builder } from '@ip/hdl';
import type { EncoderConfig } from '../params.js';
import { wordType, type Word } from './types.js';

/** Gives the kept bits of each word one at a time, from the top, with no gap and no latency. */
export function serialise(m: Builder, words: Stream<Word>, config: EncoderConfig): Stream<Word> {
  const { data, keep, first, last, point, state } = words.payload;
  const { sent } = m.regs({ sent: reg(uint(config.wordWidth), { reset: 0 }) });
  const { waiting } = m.named({ waiting: keep.and(sent.not()) });
  const { current } = m.named({
    current: pack(range(waiting.width).map((place) => waiting.shr(place).eq(1))),
  });
  const { endsWord } = m.named({ endsWord: waiting.eq(current) });

  const serial = streamOf(m, 'bits', {
    valid: words.valid,
    payload: wordType(config).of({
      data: data.and(current).any().bits.extend(data.width),
      keep: 1,
      first: first.and(sent.eq(0)),
      last: last.and(endsWord),
      point,
      state,
    }),
  });
  words.ready.set(serial.ready.and(endsWord));
  m.when(serial.fire, () => sent.next(mux(endsWord, 0, sent.or(current))));
  return serial;
}

import { avalonBeat, receive } from '@ip/avalon';
import type { Stream } from '@ip/blocks';
import { bool, mux, reg, type Bool, type Builder, type Inside } from '@ip/hdl';
import type { EncoderConfig } from '../params.js';
import type { Ports } from './ports.js';
import { stepType, type Step } from './types.js';

export interface Intake {
  readonly steps: Stream<Step>;
  readonly startInBlock: Bool;
  readonly badCodeSet: Bool;
}

/** Takes words at the sink, and gives each its block's code set. */
export function intake(m: Builder, io: Inside<Ports>, config: EncoderConfig): Intake {
  // sel_code must wait with its word when that is held up, so it travels as the beat's channel.
  const options = { ...io.sink.options, channelWidth: config.selectWidth };
  const { data, sop, eop } = io.sink.beat;
  const beat = avalonBeat(options).of({ data, sop, eop, channel: io.sel_code, error: 0, empty: 0 });
  const beats = receive(m, 'sink', { ...io.sink, options, beat });
  const word = beats.payload;

  const type = stepType(config);
  const { inBlock, blockCode } = m.regs({
    inBlock: reg(bool, { reset: false }),
    blockCode: reg(type.fields.codeSet),
  });
  // A word outside a block starts one, so that a continuous stream can tie sink_sop low.
  const { first, isUnknown } = m.named({
    first: word.sop.or(inBlock.not()),
    isUnknown: word.channel.gt(config.codes.length - 1),
  });
  const asked = mux(isUnknown, 0, word.channel).truncate(blockCode.width);
  const { codeSet } = m.named({ codeSet: mux(first, asked, blockCode) });
  m.when(beats.fire, () => {
    inBlock.next(word.eop.not());
    blockCode.next(codeSet);
  });

  return {
    steps: beats.map(() => type.of({ data: word.data, first, last: word.eop, codeSet, start: 0 })),
    startInBlock: beats.fire.and(word.sop).and(inBlock),
    badCodeSet: beats.fire.and(first).and(isUnknown),
  };
}

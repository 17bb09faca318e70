import { avalonBeat, send } from '@ip/avalon';
import { registerStage, type Stream } from '@ip/blocks';
import { bool, pack, type Bool, type Builder, type Inside } from '@ip/hdl';
import type { EncoderConfig } from '../params.js';
import { blockStore } from './block-store.js';
import { coder } from './coder.js';
import { intake } from './intake.js';
import type { Ports } from './ports.js';
import { serialise } from './serialiser.js';
import { withTail } from './tail.js';
import type { Step, Word } from './types.js';

function terminate(
  m: Builder,
  steps: Stream<Step>,
  config: EncoderConfig,
): { steps: Stream<Step>; badLength: Bool } {
  if (config.termination === 'tailBiting') return blockStore(m.scope('store'), steps, config);
  const hasTail = config.termination === 'terminated';
  return {
    steps: hasTail ? withTail(m.scope('tail'), steps, config) : steps,
    badLength: bool.of(false),
  };
}

function deliver(m: Builder, io: Inside<Ports>, words: Stream<Word>): void {
  const { data, keep, first, last, point, state } = words.payload;
  const { options } = io.source;
  const beat = avalonBeat(options).of({
    data: data.truncate(options.data.width),
    sop: first,
    eop: last,
    channel: 0,
    error: 0,
    empty: 0,
  });
  send(
    m,
    'source',
    io.source,
    words.map(() => beat),
  );
  io.source_keep?.set(keep);
  io.source_point?.set(point);
  io.end_state.set(state);
}

export function rtl(m: Builder, io: Inside<Ports>, config: EncoderConfig): void {
  const { steps: taken, startInBlock, badCodeSet } = intake(m, io, config);
  const { steps, badLength } = terminate(m, taken, config);
  const words = registerStage(m, 'word', coder(m, steps, config));
  const isSerial = config.outputMode === 'serial';
  deliver(m, io, isSerial ? serialise(m.scope('serial'), words, config) : words);

  const errors = m.reg('errors', io.error.type, { reset: 0 });
  errors.next(errors.or(pack([badLength, startInBlock, badCodeSet])));
  io.error.set(errors);
}

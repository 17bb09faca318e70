// From beats to whole patterns, and back.
import { registerStage, streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, select, typeOf, type Bool, type Builder } from '@ip/hdl';
import { countUpTo, padWithZeros, sampleBeatType, symbolsType } from '@ip/video';
import type { Frame, SampleBeat, StreamFormat } from '@ip/video';

/** The format of a stream that has a whole pattern in each beat. */
export function wholePatterns(format: StreamFormat): StreamFormat {
  return { ...format, parallel: format.parallel * format.sequence, sequence: 1 };
}

/** A pattern is offered along with its last beat. Zeros fill one that the packet ends inside. */
export function gather(
  m: Builder,
  input: Pick<Frame, 'samples' | 'isActive' | 'isOpen'>,
  format: StreamFormat,
): Stream<SampleBeat> {
  if (format.sequence === 1) return input.samples;
  const beats = padWithZeros(m, 'padded', input);
  const clear = input.isActive.not();
  const { isLast } = countUpTo(m, 'beat', format.sequence, { clear, step: beats.fire });
  const held = [beats.payload.symbols];
  for (const age of range(format.sequence - 1)) {
    const older = m.reg(`earlier${age + 1}`, typeOf(held[0]!));
    m.when(beats.fire, () => older.next(held[0]!));
    held.unshift(older);
  }
  const patterns = streamOf(m, 'patterns', {
    valid: beats.valid.and(isLast),
    payload: sampleBeatType(wholePatterns(format)).of({
      symbols: held.flatMap(({ items }) => items),
      isLast: beats.payload.isLast.or(input.isOpen.not()),
    }),
  });
  beats.ready.set(patterns.ready.or(isLast.not()));
  return patterns;
}

/** Holds each pattern in a register while its beats leave. `clear` comes between frames. */
export function scatter(
  m: Builder,
  patterns: Stream<SampleBeat>,
  { format, clear }: { format: StreamFormat; clear: Bool },
): Stream<SampleBeat> {
  const { parallel, sequence } = format;
  const held = registerStage(m, 'pattern', patterns);
  if (sequence === 1) return held;
  const step = m.wire('step', bool);
  const beat = countUpTo(m, 'beat', sequence, { clear, step });
  const options = range(sequence).map((index) =>
    symbolsType(format).of(
      held.payload.symbols.items.slice(index * parallel, (index + 1) * parallel),
    ),
  );
  const beats = streamOf(m, 'beats', {
    valid: held.valid,
    payload: sampleBeatType(format).of({
      symbols: select(beat.value, options),
      isLast: held.payload.isLast.and(beat.isLast),
    }),
  });
  step.set(beats.fire);
  held.ready.set(beats.ready.and(beat.isLast));
  return beats;
}

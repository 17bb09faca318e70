// Between beats and whole colour patterns.
import { streamOf, type Stream } from '@ip/blocks';
import { bool, mux, reg, uint, type Bool, type Builder, type UInt } from '@ip/hdl';
import { sampleBeatType, type SampleBeat, type StreamFormat } from '@ip/video';

/** The symbols of a pattern, while its last beat is on offer. */
export function gathered(
  m: Builder,
  beats: Stream<SampleBeat>,
  { sequence }: StreamFormat,
): UInt[] {
  const onBeats = m.in(m.domain.withEnable(beats.fire));
  const symbols = [...beats.payload.symbols.items];
  for (let age = 1; age < sequence; age++) {
    symbols.unshift(onBeats.delay(`earlier${age}`, symbols[0]!));
  }
  return symbols;
}

/** Sends a pattern that `loads`, a beat on each step. A step must wait until there is room. */
export function scattered(
  m: Builder,
  pattern: readonly UInt[],
  format: StreamFormat,
  { step, loads, isLast }: Record<'step' | 'loads' | 'isLast', Bool>,
): Stream<SampleBeat> {
  const { isFull, later, holdsLast } = m.regs({
    isFull: reg(bool, { reset: false }),
    later: reg(uint(format.sequence - 1), { reset: 0 }),
    holdsLast: reg(bool),
  });
  const held = pattern.map((symbol, index) => m.reg(`symbol${index}`, symbol.type));
  const beats = streamOf(m, 'beats', {
    valid: isFull,
    payload: sampleBeatType(format).of({
      symbols: held.slice(0, format.parallel),
      isLast: holdsLast.and(later.any().not()),
    }),
  });
  isFull.next(mux(step, loads.or(later.any()), isFull.and(beats.ready.not())));
  m.when(step, () => {
    later.next(mux(loads, later.type.max, later.shr(1).extend(later)));
    m.when(loads, () => holdsLast.next(isLast));
    held.forEach((symbol, index) => {
      const [loaded, next] = [pattern[index]!, held[index + format.parallel]];
      symbol.next(next === undefined ? loaded : mux(loads, loaded, next));
    });
  });
  return beats;
}

// Between beats and whole pixels. Neither adds latency.
import { counter, streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { select, type Builder } from '@ip/hdl';
import { planeCount, sampleBeatType, symbolsType } from '@ip/video';
import type { SampleBeat, StreamFormat } from '@ip/video';

/** The packet must be of whole pixels. */
export function gatherPixels(
  m: Builder,
  format: StreamFormat,
  beats: Stream<SampleBeat>,
): Stream<SampleBeat> {
  if (format.sequence === 1) return beats;
  const { isLast } = counter(m, 'beat', { modulus: format.sequence, enable: beats.fire });
  const held = [beats.payload.symbols];
  const taking = m.in(m.domain.withEnable(beats.fire.and(isLast.not())));
  for (const age of range(format.sequence - 1)) held.unshift(taking.delay(`held${age}`, held[0]!));
  const type = sampleBeatType({ ...format, parallel: planeCount(format) });
  const pixels = streamOf(m, 'pixels', {
    valid: beats.valid.and(isLast),
    payload: type.of({ symbols: held.flatMap(({ items }) => items), isLast: beats.payload.isLast }),
  });
  beats.ready.set(pixels.ready.or(isLast.not()));
  return pixels;
}

export function scatterPixels(
  m: Builder,
  format: StreamFormat,
  pixels: Stream<SampleBeat>,
): Stream<SampleBeat> {
  const { parallel, sequence } = format;
  if (sequence === 1) return pixels;
  const payload = m.wire('payload', sampleBeatType(format));
  const beats = streamOf<SampleBeat>(m, 'beats', { valid: pixels.valid, payload });
  const beat = counter(m, 'beat', { modulus: sequence, enable: beats.fire });
  const { symbols, isLast } = pixels.payload;
  const parts = range(sequence).map((index) =>
    symbolsType(format).of(symbols.items.slice(index * parallel, (index + 1) * parallel)),
  );
  payload.set({ symbols: select(beat.value, parts), isLast: isLast.and(beat.isLast) });
  pixels.ready.set(beats.ready.and(beat.isLast));
  return beats;
}

import { streamOf, type Stream } from '@ip/blocks';
import { allOf, anyOf, bool, reg, type Bool, type Builder } from '@ip/hdl';
import { decodeVideo, encodeVideo, repack, sampleBeatType } from '@ip/video';
import type { Beat, Decoder, SampleBeat, VideoIo } from '@ip/video';
import type { SequencerConfig } from '../params.js';
import { fork, halveWidth, merge } from './others.js';
import { gather, scatter, wholePatterns } from './samples.js';

function decodeInputs(m: Builder, io: VideoIo, { isOrdered }: SequencerConfig): Decoder[] {
  if (io.inputs.length === 1) return [decodeVideo(m, io.inputs[0]!)];
  const second = decodeVideo(m, io.inputs[1]!);
  const isEnabled = isOrdered ? second.isWaiting : undefined;
  return [decodeVideo(m, io.inputs[0]!, { isEnabled }), second];
}

/** For each output, its packets that are not video. */
function routeOthers(
  m: Builder,
  io: VideoIo,
  decoders: readonly Decoder[],
  { outputs }: SequencerConfig,
): Stream<Beat>[] {
  const copies = decoders.map(({ others }, input) => {
    const takers = outputs.filter(({ packetInputs }) => packetInputs.includes(input));
    return fork(m.scope(`din${input}_fork`), others, takers.length);
  });
  return outputs.map(({ packetInputs, halvesWidth }, port) => {
    const { name, format } = io.outputs[port]!;
    const scope = m.scope(name);
    const packets = packetInputs
      .map((input) => repack(scope, `from_din${input}`, copies[input]!.pop()!, format))
      .reduce((first, second) => merge(scope, first, second));
    return halvesWidth ? halveWidth(scope.scope('halving'), packets) : packets;
  });
}

/** Moves a pattern from every input to every output at once. `ends` is high as the last moves. */
function joinPatterns(
  m: Builder,
  inputs: readonly Stream<SampleBeat>[],
  { outputs, links }: SequencerConfig,
): { patterns: Stream<SampleBeat>[]; ends: Bool } {
  const moves = m.wire('pattern_moves', bool);
  const isLast = anyOf(inputs.map(({ payload }) => payload.isLast));
  const patterns = outputs.map(({ sources }, port) => {
    const symbols = sources.map(({ input, plane }) => inputs[input]!.payload.symbols.at(plane));
    const type = sampleBeatType(wholePatterns(links.outputs[port]!.format));
    return streamOf(m, `dout${port}_joined`, {
      valid: moves,
      payload: type.of({ symbols, isLast }),
    });
  });
  moves.set(allOf([...inputs.map(({ valid }) => valid), ...patterns.map(({ ready }) => ready)]));
  for (const input of inputs) input.ready.set(moves);
  return { patterns, ends: moves.and(isLast) };
}

export function rtl(m: Builder, io: VideoIo, config: SequencerConfig): void {
  const decoders = decodeInputs(m, io, config);
  const others = routeOthers(m, io, decoders, config);
  const { isPreparing, isEmpty, isJoining, isUnderWay } = m.regs({
    isPreparing: reg(bool, { reset: false }),
    isEmpty: reg(bool),
    isJoining: reg(bool, { reset: false }),
    isUnderWay: reg(bool, { reset: false }),
  });
  const isDraining = m.name('is_draining', isUnderWay.and(isJoining.not()));

  const gathered = decoders.map(({ samples, isOpen }, port) => {
    const { name, format } = io.inputs[port]!;
    const scope = m.scope(name);
    const valid = samples.valid.and(isJoining);
    const wanted = streamOf(scope, 'wanted', { valid, payload: samples.payload });
    samples.ready.set(isDraining.or(isJoining.and(wanted.ready)));
    return gather(scope, { samples: wanted, isOpen, isActive: isJoining }, format);
  });
  const { patterns, ends } = joinPatterns(m, gathered, config);
  const encoders = io.outputs.map((output, port) => {
    const layout = { format: output.format, clear: isPreparing };
    return encodeVideo(m, output, {
      others: others[port],
      start: isPreparing,
      isEmpty,
      samples: scatter(m.scope(output.name), patterns[port]!, layout),
      fifoDepth: config.outputFifoDepth,
    });
  });

  const { starts, hasSamples, finishes } = m.named({
    starts: allOf([
      ...decoders.map(({ isWaiting }) => isWaiting),
      ...others.map(({ valid }) => valid.not()),
    ]),
    hasSamples: allOf(decoders.map(({ isOpen }) => isOpen)),
    finishes: allOf([
      isDraining,
      ...decoders.map(({ isOpen }) => isOpen.not()),
      ...encoders.map(({ isIdle }) => isIdle),
    ]),
  });
  for (const decoder of decoders) {
    decoder.start.set(starts);
    decoder.finish.set(finishes);
  }
  isPreparing.next(starts);
  m.when(ends, () => isJoining.next(false));
  m.when(isPreparing, () => {
    isEmpty.next(hasSamples.not());
    isJoining.next(hasSamples);
  });
  isUnderWay.next(isPreparing.or(isUnderWay.and(finishes.not())));
}

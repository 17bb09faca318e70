import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, bool, reg, typeOf } from '@ip/hdl';
import type { Bool, Builder, Signal, Value } from '@ip/hdl';
import type { FirstField } from '../format.js';
import { holdAncillary } from './ancillary.js';
import type { SampleBeat } from './beats.js';
import { decodeVideo, type FieldSignals } from './decoder.js';
import { encodeVideo } from './encoder.js';
import type { VideoIo } from './ports.js';
import { repack } from './repack.js';
import { driveStatus, type GoAndStatus } from './status.js';

export interface FrameOptions {
  /** Without them, the core always runs. */
  readonly registers?: GoAndStatus;
  readonly size?: FirstField;
  /** Swallows control packets, for a core that sends its own. */
  readonly replacesControl?: boolean;
  /**
   * Sends that one ahead of an ancillary packet, and again before the video only if it has changed.
   * The result's `field` and `isDropped` must then follow from `field` and latched values alone.
   */
  readonly announces?: boolean;
}

export interface Frame {
  /** What the control packets said. It holds from `starts` to the end of the frame. */
  readonly field: FieldSignals;
  /** High for the one clock on which Go is seen at a video header. */
  readonly starts: Bool;
  /** A copy of a value that is made as each frame starts, and before an announcement. */
  latch<S extends Signal>(name: string, value: S): S;
  /** High from when the output's header has left until its last sample has. Clear state by it. */
  readonly isActive: Bool;
  /** More samples are to come. Once it is low, a frame that needs more must pad. */
  readonly isOpen: Bool;
  /** Offered only while `isActive`. What is left after that is dropped. */
  readonly samples: Stream<SampleBeat>;
}

export interface FrameResult {
  /** They must end with `isLast`, and leave nothing behind in a pipeline. */
  readonly samples: Stream<SampleBeat>;
  /** A control packet to send first. */
  readonly field?: FieldSignals;
  /** Sends no packet for this frame. */
  readonly isDropped?: Bool;
  /** Sends a video packet of no samples. To follow the input, give `isOpen.not()`. */
  readonly isEmpty?: Bool;
  /** The three above are first read this many clocks after latched values appear. By default 0. */
  readonly setupClocks?: number;
  /** And not before this is high. */
  readonly isPrepared?: Value<Bool>;
}

/** Clocks that `processFrames` adds to the latency of what is inside it. */
export const frameLatency = 2;

/**
 * All the packet handling of a core with one input and one output. Other packets pass in order
 * between frames; at a video header it waits for Go, and `build` then turns samples into samples.
 * Frames do not overlap.
 */
export function processFrames(
  m: Builder,
  io: VideoIo,
  { registers, size, replacesControl, announces = false }: FrameOptions,
  build: (frame: Frame) => FrameResult,
): void {
  const [input, output] = [io.inputs[0]!, io.outputs[0]!];
  const decoder = decodeVideo(m, input, { size, swallowsControl: replacesControl });
  const scope = m.scope('frame');
  const { isPreparing, isUnderWay } = scope.regs({
    isPreparing: reg(bool, { reset: false }),
    isUnderWay: reg(bool, { reset: false }),
  });
  const { isActive, begins } = scope.wires({ isActive: bool, begins: bool });
  const isIdle = announces ? scope.wire('is_idle', bool) : undefined;
  const held = isIdle && holdAncillary(m, decoder.others, { isIdle, isAnswered: begins });
  const others = repack(m, 'repacked', held?.others ?? decoder.others, output.format);

  const isRepacking = others.valid.and(input.format.parallel !== output.format.parallel);
  const go = registers?.control.go ?? bool.of(true);
  const starts = scope.name('starts', allOf([decoder.isWaiting, go, isRepacking.not()]));
  const looks = starts.or(held?.asks ?? false);
  const samples = streamOf(scope, 'samples', {
    valid: decoder.samples.valid.and(isActive),
    payload: decoder.samples.payload,
  });
  const latch = <S extends Signal>(name: string, value: S): S => {
    if (value.constant !== undefined) return value;
    const copy = scope.reg(name, typeOf(value));
    m.when(looks, () => copy.next(value));
    return copy;
  };
  const { field, isOpen } = decoder;
  const result = build({ field, starts, latch, isActive, isOpen, samples });

  const { isDropped = bool.of(false), setupClocks = 0, isPrepared = true } = result;
  const isDue = range(setupClocks).reduce(
    (earlier: Bool, clock) =>
      scope.delay(`setup${clock}`, earlier.and(isPreparing), { reset: false }),
    isPreparing,
  );
  begins.set(allOf([isPreparing, isDue, bool.of(isPrepared)]));
  const isForVideo = held?.isAsking.not() ?? bool.of(true);
  const sends = begins.and(isDropped.not());
  const [start, announce] = [sends.and(isForVideo), held?.isAsking.and(sends)];
  const encoder = encodeVideo(m, output, { ...result, others, start, announce });
  isIdle?.set(encoder.isIdle.and(isRepacking.not()));
  isActive.set(encoder.isSending);

  const isDraining = scope.name('is_draining', isUnderWay.and(encoder.isIdle));
  const ends = scope.name('ends', isDraining.and(isOpen.not()));
  decoder.start.set(starts);
  decoder.samples.ready.set(isDraining.or(isActive.and(samples.ready)));
  decoder.finish.set(ends);
  isPreparing.next(looks.or(isPreparing.and(begins.not())));
  isUnderWay.next(begins.and(isForVideo).or(isUnderWay.and(ends.not())));
  if (registers !== undefined)
    driveStatus(scope, registers, isPreparing.and(isForVideo).or(isUnderWay));
}

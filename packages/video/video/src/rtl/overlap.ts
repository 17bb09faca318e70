import { fifo, streamOf, type Stream } from '@ip/blocks';
import { allOf, anyOf, bool, reg, typeOf, type Bool, type Builder, type Signal } from '@ip/hdl';
import type { Wire } from '@ip/hdl';
import { packetTypes } from '../events.js';
import type { Size } from '../format.js';
import { packetTypeOf, type Beat, type SampleBeat } from './beats.js';
import { decodeVideo, type FieldSignals } from './decoder.js';
import { encodeVideo, type Encoder } from './encoder.js';
import type { VideoIo, VideoOutput } from './ports.js';
import { fitFrame, type Raster, type RasterSize } from './raster.js';
import { repack } from './repack.js';
import { driveStatus, type GoAndStatus } from './status.js';

/** The beats of other packets that can wait behind a frame without holding up the next. */
export const waitingBeats = 64;

export interface OrderedOutput extends Encoder {
  /** All that came before the next frame has been sent. */
  readonly isDue: Bool;
  /** Set it to send that frame, only while `isDue`. */
  readonly start: Wire<Bool>;
}

/** Sends packets through a FIFO. A video header among them stands for a frame of `samples`. */
export function sendInOrder(
  m: Builder,
  output: VideoOutput,
  packets: Stream<Beat>,
  samples: Stream<SampleBeat>,
): OrderedOutput {
  const scope = m.scope('waiting');
  const stored = fifo(scope, 'packets', packets, { depth: waitingBeats }).output;
  const { valid, ready, payload } = repack(scope, 'repacked', stored, output.format);
  const isVideo = scope.name(
    'is_video',
    payload.isHeader.and(packetTypeOf(payload).eq(packetTypes.video)),
  );
  const others = streamOf(scope, 'others', { valid: valid.and(isVideo.not()), payload });
  const start = scope.wire('start', bool);
  const encoder = encodeVideo(m, output, { others, start, samples });
  ready.set(start.or(others.ready.and(isVideo.not())));
  return {
    ...encoder,
    start,
    isDue: scope.name('is_due', allOf([valid, isVideo, encoder.isIdle])),
  };
}

export interface OverlapOptions {
  readonly registers?: GoAndStatus;
  /** The size that applies before any control packet. */
  readonly size?: Size;
  /** The input's shape, from what the control packets said, and whether it is dropped. */
  shapeOf(field: FieldSignals): RasterSize & { readonly isDropped?: Bool };
}

export interface Frames {
  /** Whole frames, one after another: zeros pad a short one, and surplus is dropped. */
  readonly samples: Stream<SampleBeat>;
  readonly at: Raster;
  /** What the control packets said of the frame that is coming in. */
  readonly field: FieldSignals;
  /** A frame has begun whose last result has not left. */
  readonly isBusy: Bool;
  /** High from when a frame's header has left until its last result has. */
  readonly isSending: Bool;
  /** A copy that is made at each input's video header, when the frame before may be inside. */
  latch<S extends Signal>(name: string, value: S): S;
}

/**
 * Like `processFrames`, for a core with a long latency. The next frame goes in while the end of
 * this one comes out, and the packets between them wait. No frame begins until the header of the
 * one before has left.
 */
export function pipelineFrames(
  m: Builder,
  io: VideoIo,
  options: OverlapOptions,
  build: (frames: Frames) => Stream<SampleBeat>,
): void {
  const { registers, size } = options;
  const decoder = decodeVideo(m, io.inputs[0]!, { size });
  const { isOpen, others, field } = decoder;
  const shape = options.shapeOf(field);
  const scope = m.scope('frame');
  const { starts, isBusy, isSending } = scope.wires({
    starts: bool,
    isBusy: bool,
    isSending: bool,
  });
  const { isActive, isDraining, isAhead } = scope.regs({
    isActive: reg(bool, { reset: false }),
    isDraining: reg(bool, { reset: false }),
    isAhead: reg(bool, { reset: false }),
  });

  const enters = scope.name('enters', starts.and(shape.isDropped?.not() ?? true));
  const packets = streamOf(scope, 'packets', {
    valid: others.valid.or(enters),
    payload: others.payload,
  });
  const go = registers?.control.go ?? bool.of(true);
  starts.set(allOf([decoder.isWaiting, go, packets.ready, isAhead.not()]));
  others.ready.set(packets.ready);

  const taken = streamOf(scope, 'samples', {
    valid: decoder.samples.valid.and(isActive),
    payload: decoder.samples.payload,
  });
  const { samples, at } = fitFrame(scope, 'fitted', { samples: taken, isActive, isOpen }, shape);
  const latch = <S extends Signal>(name: string, value: S): S => {
    const copy = scope.reg(name, typeOf(value));
    m.when(starts, () => copy.next(value));
    return copy;
  };
  const results = build({ samples, at, field, isBusy, isSending, latch });
  const output = sendInOrder(m, io.outputs[0]!, packets, results);
  output.start.set(output.isDue);
  isSending.set(output.isSending);
  isBusy.set(isAhead.or(output.isSending));

  const isFed = scope.name('is_fed', samples.fire.and(samples.payload.isLast));
  decoder.start.set(starts);
  decoder.samples.ready.set(isDraining.or(isActive.and(taken.ready)));
  decoder.finish.set(isDraining.and(isOpen.not()));
  isActive.next(enters.or(isActive.and(isFed.not())));
  isDraining.next(anyOf([isFed, starts.and(enters.not()), isDraining.and(isOpen)]));
  const wasSending = scope.delay('was_sending', output.isSending, { reset: false });
  isAhead.next(enters.or(isAhead.and(wasSending.or(output.isSending.not()))));
  if (registers !== undefined) driveStatus(scope, registers, isBusy.or(isDraining));
}

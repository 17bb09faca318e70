import { fifo, registerStage, streamOf, type Stream } from '@ip/blocks';
import { ceilDiv, range } from '@ip/common';
import { allOf, anyOf, bool, mux, pack, reg, select, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, UInt, Value } from '@ip/hdl';
import { controlNibbles, packetTypes } from '../events.js';
import type { StreamFormat } from '../format.js';
import {
  beatType,
  sampleBeatType,
  sendPackets,
  symbolsType,
  type Beat,
  type SampleBeat,
} from './beats.js';
import type { FieldSignals } from './decoder.js';
import type { VideoOutput } from './ports.js';

export interface EncoderOptions {
  /** Whole packets that are not video. They pass while no frame is being sent. */
  readonly others?: Stream<Beat>;
  /** Begins a frame. Only while `isIdle`, and between the packets of `others`. */
  readonly start: Bool;
  /** A control packet to send first. It must hold until `isSending`. */
  readonly field?: FieldSignals;
  /**
   * Sends only the control packet, on the terms of `start`; `field` must hold until `isIdle`. It is
   * not sent again, by either, until it changes or a video packet has followed it.
   */
  readonly announce?: Bool;
  /** The video packet is only a header. It must hold as `field` does. */
  readonly isEmpty?: Value<Bool>;
  readonly samples: Stream<SampleBeat>;
  /** From 2 up, a FIFO of so many beats takes the place of the output's register. */
  readonly fifoDepth?: number;
}

export interface Encoder {
  readonly isIdle: Bool;
  /** The headers have left, and samples are taken up to the last. */
  readonly isSending: Bool;
}

/** The data of each beat of a control packet. */
function controlBeats({ bits, parallel }: StreamFormat, field: FieldSignals): UInt[] {
  const nibblesOf = (value: UInt): UInt[] =>
    [12, 8, 4, 0].map((low) => value.extend(16).slice(low + 3, low));
  const nibbles = [...nibblesOf(field.width), ...nibblesOf(field.height), field.interlace];
  const payload = range(ceilDiv(controlNibbles, parallel)).map((beat) =>
    pack(
      range(parallel).map(
        (lane) => nibbles[beat * parallel + lane]?.extend(bits) ?? uint(bits).zero,
      ),
    ),
  );
  return [uint(bits * parallel).of(packetTypes.control), ...payload];
}

/** Whether `field` is what was last announced, with no video packet since. */
function isAnnounced(
  m: Builder,
  { width, height, interlace }: FieldSignals,
  { tells, forgets }: Record<'tells' | 'forgets', Bool>,
): Bool {
  const bits = pack([width, height, interlace]);
  const { isTold, told } = m.regs({ isTold: reg(bool, { reset: false }), told: reg(bits.type) });
  isTold.next(tells.or(isTold.and(forgets.not())));
  m.when(tells, () => told.next(bits));
  return isTold.and(told.eq(bits));
}

/** The beats of frames and other packets, with no register. With no `samples`, frames are empty. */
export function encodeBeats(
  scope: Builder,
  format: StreamFormat,
  options: Omit<EncoderOptions, 'samples' | 'fifoDepth'> & Partial<Pick<EncoderOptions, 'samples'>>,
): Encoder & { readonly beats: Stream<Beat> } {
  const { others, start, announce, field, samples } = options;
  const { isEmpty = samples === undefined } = options;
  const control = field === undefined ? [] : controlBeats(format, field);
  const { isHeading, isSending, step } = scope.regs({
    isHeading: reg(bool, { reset: false }),
    isSending: reg(bool, { reset: false }),
    step: reg(uintUpTo(control.length)),
  });
  const { isIdle, isVideoHeader } = scope.named({
    isIdle: isHeading.or(isSending).not(),
    isVideoHeader: step.eq(control.length),
  });

  const isControlOnly =
    announce === undefined
      ? bool.of(false)
      : scope
          .in(scope.domain.withEnable(isIdle))
          .delay('is_control_only', announce, { reset: false });
  const tells = allOf([isHeading, isControlOnly, step.eq(Math.max(control.length - 1, 0))]);
  const skipsControl =
    announce === undefined || field === undefined
      ? bool.of(false)
      : step.eq(0).and(isAnnounced(scope, field, { tells, forgets: isHeading.and(isVideoHeader) }));

  const type = beatType(format);
  const videoHeader = symbolsType(format).zero.bits;
  const heading = type.of({
    symbols: select(step, [...control, videoHeader]).as(symbolsType(format)),
    isHeader: isVideoHeader.or(step.eq(0)),
    isLast: mux(isVideoHeader, bool.of(isEmpty), step.eq(Math.max(control.length - 1, 0))),
  });
  const { symbols, isLast } = samples?.payload ?? sampleBeatType(format).zero;
  const between = others === undefined ? heading : mux(isHeading, heading, others.payload);
  const beats = streamOf(scope, 'next', {
    valid: anyOf([
      isHeading.and(skipsControl.not()),
      isSending.and(samples?.valid ?? false),
      isIdle.and(others?.valid ?? false),
    ]),
    payload: mux(isSending, type.of({ symbols, isHeader: false, isLast }), between),
  });
  others?.ready.set(isIdle.and(beats.ready));
  samples?.ready.set(isSending.and(beats.ready));

  scope
    .when(isHeading.not(), () => step.next(0))
    .elseWhen(skipsControl, () => {
      step.next(control.length);
      isHeading.next(isControlOnly.not());
    })
    .elseWhen(beats.ready, () => {
      if (control.length > 0) step.next(step.addWrap(1));
      isHeading.next(isVideoHeader.or(tells).not());
      isSending.next(isVideoHeader.and(bool.of(isEmpty).not()));
    });
  scope.when(start.or(announce ?? false), () => isHeading.next(true));
  scope.when(isLast.and(samples?.fire ?? false), () => isSending.next(false));
  return { beats, isIdle, isSending };
}

/** Puts frames and other packets on an output, through a register. */
export function encodeVideo(m: Builder, output: VideoOutput, options: EncoderOptions): Encoder {
  const { fifoDepth: depth = 0 } = options;
  const scope = m.scope(output.name);
  const { beats, isIdle, isSending } = encodeBeats(scope, output.format, options);
  const buffered =
    depth < 2 ? registerStage(scope, 'out', beats) : fifo(scope, 'out', beats, { depth }).output;
  sendPackets(m, output, buffered);
  return { isIdle, isSending };
}

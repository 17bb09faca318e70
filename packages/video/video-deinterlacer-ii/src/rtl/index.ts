import { serveRegisters } from '@ip/avalon';
import { streamOf, type Stream } from '@ip/blocks';
import { adaptToMotion, comparedWithLast, frameOf, keepMotion, pictureOf } from '@ip/deinterlacing';
import { readSlot, sharedReads, unlessPassed, writeSlot, type Picture } from '@ip/deinterlacing';
import { allOf, bool, mux, reg, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import { fitFrame, processFrames } from '@ip/video';
import type { Frame, SampleBeat, VideoIo, VideoMaster } from '@ip/video';
import { fieldSlots, type DeinterlacerIIConfig } from '../params.js';
import { detectCadence } from './cadence.js';

/** The first field of a run that finds stored motion: two after the first that has all its history. */
const firstWithMotion = fieldSlots + 1;

interface Run {
  /** The picture that starts now does not go on from the last. */
  readonly breaks: Bool;
  /** These three hold from the clock after that. */
  readonly slot: UInt;
  readonly hasHistory: Bool;
  readonly hasMotion: Bool;
}

/** Counts the fields of one size that have come by turns. */
function followRun(m: Builder, picture: Picture, starts: Bool): Run {
  const { wasField, age, slot } = m.regs({
    wasField: reg(bool, { reset: false }),
    age: reg(uintUpTo(firstWithMotion)),
    slot: reg(uintUpTo(fieldSlots - 1), { reset: 0 }),
  });
  const { isSameSize, isSameType } = comparedWithLast(m, picture, starts);
  const isField = picture.isField.and(picture.fits);
  const continues = m.name('continues', allOf([wasField, isField, isSameSize, isSameType.not()]));
  const hasMotion = m.name('has_motion', age.eq(firstWithMotion));
  m.when(starts, () => {
    wasField.next(isField);
    age.next(mux(continues, mux(hasMotion, age, age.addWrap(1)), 0));
    slot.next(slot.addWrap(1));
  });
  const hasHistory = m.name('has_history', age.ge(fieldSlots - 1));
  return { breaks: starts.and(continues.not()), slot, hasHistory, hasMotion };
}

/** The same beats twice. The first copy's `ready` must not wait for its `valid`. */
function fork(m: Builder, input: Stream<SampleBeat>): [Stream<SampleBeat>, Stream<SampleBeat>] {
  const { payload } = input;
  const moves = m.wire('moves', bool);
  const stored = streamOf(m, 'stored', { valid: moves, payload });
  const used = streamOf(m, 'used', { valid: input.valid.and(stored.ready), payload });
  moves.set(used.fire);
  input.ready.set(moves);
  return [stored, used];
}

interface Context {
  readonly config: DeinterlacerIIConfig;
  readonly masters: readonly VideoMaster[];
  readonly frame: Frame;
  readonly picture: Picture;
  readonly detects: Bool;
  /** Starts the masters for a field. */
  readonly start: Bool;
}

function deinterlace(
  m: Builder,
  field: Stream<SampleBeat>,
  { config, masters, frame, picture, detects, start }: Context,
): { samples: Stream<SampleBeat>; isIdle: Bool; isLocked: Bool } {
  const [write, ediRead, maRead, motionWrite, motionRead] = masters;
  const { method, plans } = config;
  const { isActive } = frame;
  const run = followRun(m.scope('run'), picture, frame.starts);
  const { slot, hasHistory } = run;

  const [stored, current] = fork(m.scope('current'), field);
  const writer = writeSlot(m, write!, { plan: plans.fields, start, slot, samples: stored });
  const readers = [ediRead!, ...sharedReads(m, maRead!)].map((master, index) =>
    readSlot(m, master, {
      ...{ plan: plans.fields, start: start.and(hasHistory) },
      ...{ slot: slot.subWrap(index + 1), last: writer.place },
    }),
  );

  const { isLocked, isLate } = m.wires({ isLocked: bool, isLate: bool });
  const { isF1, width, isField } = picture;
  const made = keepMotion(
    m.scope('motion_store'),
    {
      ...{ plan: plans.motion, masters: { read: motionRead!, write: motionWrite! } },
      ...{ start, isF1, reads: run.hasMotion, writes: hasHistory },
    },
    (motion) =>
      adaptToMotion(m, method, {
        ...{ isActive: isActive.and(isField), isF1, width, hasHistory, stored: motion },
        fields: [current, ...readers.map(({ samples }) => samples)],
        film: config.cadenceDetection ? { isOn: isLocked, isLate } : undefined,
      }),
  );

  const samplesInField = plans.fields.partBeats[0]! * config.planes;
  const cadence = config.cadenceDetection
    ? detectCadence(m.scope('cadence'), {
        restart: run.breaks.or(frame.starts.and(detects.not())),
        isCompared: allOf([isActive, hasHistory, frame.latch('detects', detects)]),
        difference: made.difference,
        mostDifference: BigInt(samplesInField) << BigInt(config.bitsPerSample),
      })
    : undefined;
  isLocked.set(cadence?.isLocked ?? false);
  isLate.set(cadence?.isLate ?? false);
  const isIdle = allOf([writer, made, ...readers].map((part) => part.isIdle));
  return { samples: made.samples, isIdle, isLocked };
}

export function rtl(m: Builder, io: VideoIo, config: DeinterlacerIIConfig): void {
  const registers = config.map && serveRegisters(m, 'control', io.buses[0]!, config.map);
  const detects = registers?.cadenceDetect.on ?? bool.of(true);
  const options = { registers, size: config.firstField, replacesControl: true, announces: true };

  processFrames(m, io, options, (frame) => {
    const picture = pictureOf(m, frame.field, config);
    const { width, height, isField, fits } = picture;
    const whole = fitFrame(m, 'whole', frame, { width, height, sequence: 1 }).samples;

    // A field waits until the one before it, and its motion, are all in memory.
    const isDue = m.reg('is_due', bool, { reset: false });
    const start = m.wire('start', bool);
    isDue.next(allOf([frame.starts, isField, fits]).or(isDue.and(start.not())));

    const samples = unlessPassed(m, whole, isField.not(), (field) => {
      const made = deinterlace(m, field, {
        config,
        masters: io.masters,
        frame,
        picture,
        detects,
        start,
      });
      start.set(isDue.and(made.isIdle));
      registers?.cadenceDetected.locked.set(made.isLocked);
      return made.samples;
    });
    return {
      samples,
      field: frameOf(picture, config),
      isDropped: fits.not(),
      isPrepared: isDue.not(),
    };
  });
}

import { serveRegisters } from '@ip/avalon';
import { allOf, anyOf, bool, uint, type Bool, type Builder, type Inside } from '@ip/hdl';
import type { UInt } from '@ip/hdl';
import { mirror, queueBetween, syncOutputs, together, videoSide } from '@ip/raster';
import { decodeVideo, type Decoder } from '@ip/video';
import type { ClockedOutputConfig } from '../params.js';
import type { OutputPorts } from '../ports.js';
import { lockFrames, type FrameLock } from './frame-lock.js';
import { chooseMode } from './modes.js';
import { drivePins } from './pins.js';
import { constantMode, planOf, type Plan } from './plan.js';
import { runRaster, type Raster } from './raster.js';
import { readWords } from './reader.js';
import { writeWords } from './writer.js';

interface Parts {
  readonly m: Builder;
  readonly vid: Builder;
  readonly io: Inside<OutputPorts>;
  readonly config: ClockedOutputConfig;
  readonly decoder: Decoder;
}

/** What steers the video. The first two are on the stream's clock. */
interface Steering {
  readonly mayStart: Bool;
  readonly epoch: Bool;
  readonly shownEpoch: Bool;
  readonly plan: Plan;
  readonly go: Bool;
  /** The FIFO cannot fill further until the raster runs. */
  readonly isHeldUp: Bool;
  /** The raster is never moved for the stream's sake. */
  readonly isGenlocked: Bool;
  readonly restarts: Bool;
  readonly lineEnd: UInt;
}

interface ShownVideo {
  readonly raster: Raster;
  readonly isRunning: Bool;
  readonly changesMode: Bool;
  readonly underflows: Bool;
  /** Of the FIFO, on the stream's clock. */
  readonly level: UInt;
}

function showVideo({ m, vid, io, config, decoder }: Parts, steering: Steering): ShownVideo {
  const { plan, go, lineEnd } = steering;
  const words = writeWords(m.scope('writer'), decoder, config, steering);
  const queue = queueBetween({ from: m, to: vid }, words, config.fifoBeats);

  const isRunning = vid.reg('is_running', bool, { reset: false });
  const { restarts, isAfresh } = vid.wires({ restarts: bool, isAfresh: bool });
  const control = { isRunning, restarts, isAfresh, lineEnd };
  const raster = runRaster(vid.scope('raster'), plan, config, control);
  const context = { plan, raster, isRunning, restarts, epoch: steering.shownEpoch };
  const reader = readWords(vid.scope('reader'), queue.output, config, context);

  const isFilled =
    config.startLevel === 1 || queue.outputLevel.ge(config.startLevel).or(steering.isHeldUp);
  const { starts, stops } = vid.named({
    starts: allOf([isRunning.not(), go, queue.output.valid.and(isFilled)]),
    stops: allOf([raster.endsLine, raster.isBeforePicture, go.not()]),
  });
  const goesOn = vid.name('goes_on', starts.or(isRunning.and(stops.not())));
  isRunning.next(goesOn);
  const realigns = reader.wantsRestart.and(steering.isGenlocked.not());
  isAfresh.set(anyOf([reader.wantsMode, realigns, stops]));
  restarts.set(isAfresh.or(steering.restarts));
  const changesMode = vid.name('changes_mode', allOf([reader.wantsMode, raster.endsLine, goesOn]));

  const { data } = queue.output.payload;
  drivePins(vid.scope('pin'), io, config, { plan, raster, reader, data, isRunning });
  return { raster, isRunning, changesMode, underflows: reader.underflows, level: queue.inputLevel };
}

function withFixedMode(parts: Parts): void {
  const plan = planOf(constantMode(parts.config.mode), parts.config);
  const [always, never] = [bool.of(true), bool.of(false)];
  showVideo(parts, {
    ...{ mayStart: always, epoch: never, shownEpoch: never, go: always, isHeldUp: never },
    ...{ plan, lineEnd: plan.lineEnd, isGenlocked: never, restarts: never },
  });
}

/** Drives the sync outputs and, with `acceptSync`, locks frames. */
function genlock(
  { vid, io, config }: Parts,
  plan: Plan,
  video: ShownVideo,
  { isSyncing, isGenlocked }: Record<'isSyncing' | 'isGenlocked', Bool>,
): FrameLock {
  const { raster } = video;
  const isEnabled = vid.name(
    'is_syncing',
    allOf([isSyncing, video.isRunning, video.changesMode.not()]),
  );
  const { sof, sofLocked, divided } = syncOutputs(vid.scope('sync'), {
    isEnabled,
    isSync: raster.startsFrame,
    totalSamples: plan.samples,
    lastSubsample: raster.lastSubsample,
    sofSample: plan.sofSample.shr(2),
    sofSubsample: plan.sofSample.truncate(2),
    sofLine: plan.sofLine,
    divider: plan.divider,
  });
  io.vid_sof!.set(sof);
  io.vid_sof_locked!.set(sofLocked);
  io.vcoclk_div!.set(divided);
  if (io.sof === undefined) {
    return { isLocked: bool.of(false), restarts: bool.of(false), lineEnd: plan.lineEnd };
  }
  return lockFrames(vid.scope('lock'), {
    ...{ plan, raster, ownSof: sof, sof: io.sof, sofLocked: io.sof_locked! },
    isEmbedded: config.wiring.isEmbedded,
    isEnabled: isEnabled.and(isGenlocked),
  });
}

function withRegisters(parts: Parts): void {
  const { m, vid, io, config, decoder } = parts;
  const map = serveRegisters(m, 'control', io.av!, config.registers);
  const { control, status, interrupt } = map;
  const heardEpoch = m.wire('heard_epoch', bool);
  const choice = chooseMode(m.scope('mode'), map, config, { decoder, shownEpoch: heardEpoch });
  const settings = mirror(
    { from: m, to: vid },
    'settings',
    together({
      go: control.go,
      isSyncing: control.syncOutputs,
      isGenlocked: control.syncOutputs.and(control.frameLock),
      underflow: status.underflow,
      isHeldUp: choice.isHeldUp.and(config.startLevel > 1),
    }),
  ).levels;

  const first = planOf(constantMode(config.mode), config);
  const held = vid.reg('plan', first.bits.type, { reset: first.bits.constant!, crossing: 'data' });
  const plan = held.as(first.type);
  const shownEpoch = vid.reg('epoch', bool, { reset: false });
  const lockWires = vid.scope('lock').wires({ restarts: bool, lineEnd: plan.lineEnd.type });
  const { go, isGenlocked, isHeldUp } = settings;
  const ofVideo = { shownEpoch, plan, go, isGenlocked, isHeldUp };
  const video = showVideo(parts, { ...choice, ...lockWires, ...ofVideo });
  vid.when(video.changesMode, () => {
    held.next(choice.plan.bits);
    shownEpoch.next(shownEpoch.not());
  });
  io.vid_mode_change!.set(vid.delay('mode_change', video.changesMode, { reset: false }));
  io.underflow!.set(settings.underflow);
  const { isLocked, restarts, lineEnd } = genlock(parts, plan, video, settings);
  lockWires.restarts.set(restarts);
  lockWires.lineEnd.set(lineEnd);

  const state = together({
    epoch: shownEpoch,
    isRunning: video.isRunning,
    isLocked,
  });
  const heard = mirror({ from: vid, to: m }, 'state', state, { underflows: video.underflows });
  const before = m.delay('state_before', heard.levels.bits, { reset: 0 }).as(state.type);
  const hasChanged = m.name('has_changed', heard.levels.epoch.xor(before.epoch));
  const modeMatch = m.reg('mode_match', uint(config.modes), { reset: 0 });
  m.when(hasChanged, () => modeMatch.next(choice.chosen));
  heardEpoch.set(heard.levels.epoch);

  map.modeMatch.value.set(modeMatch.extend(16));
  map.usedWords.value.set(video.level.extend(16));
  status.running.set(heard.levels.isRunning);
  status.locked.set(heard.levels.isLocked);
  status.underflow.raised.set(heard.events.underflows);
  interrupt.mode.raised.set(hasChanged.and(control.modeInterrupt));
  interrupt.lock.raised.set(
    allOf([heard.levels.isLocked, before.isLocked.not(), control.lockInterrupt]),
  );
  io.status_update_int!.set(
    interrupt.mode.and(control.modeInterrupt).or(interrupt.lock.and(control.lockInterrupt)),
  );
}

export function rtl(m: Builder, io: Inside<OutputPorts>, config: ClockedOutputConfig): void {
  const input = { name: 'is', format: config.format, port: io.is };
  const decoder = decodeVideo(m, input, { size: config, swallowsControl: true });
  const parts = { m, vid: videoSide(m, config), io, config, decoder };
  if (config.runtimeControl) withRegisters(parts);
  else withFixedMode(parts);
}

import { serveRegisters } from '@ip/avalon';
import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, bool, mux, reg, typeOf, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt } from '@ip/hdl';
import { boundedSize, decodeVideo, driveStatus, encodeVideo, sampleBeatType } from '@ip/video';
import type { Beat, Decoder, VideoIo } from '@ip/video';
import { activity, type MixerConfig } from '../params.js';
import { scanBackground } from './background.js';
import { addLayer, type Layer } from './layer.js';

type Settings = Readonly<Record<'x' | 'y' | 'active', UInt>>;

interface Phases {
  /** The background's video header is waiting. */
  readonly isGathering: Bool;
  readonly starts: Bool;
  readonly finishes: Bool;
}

interface Foreground extends Layer, Record<'x' | 'y', UInt> {
  /** It and all the layers below have passed their other packets. */
  readonly isReady: Bool;
}

function latch<S extends Signal>(m: Builder, name: string, value: S, loads: Bool): S {
  const copy = m.reg(name, typeOf(value));
  m.when(loads, () => copy.next(value));
  return copy;
}

/** The inputs and settings of a layer, which reads its other packets once it `hasTurn`. */
function openLayer(
  m: Builder,
  io: VideoIo,
  config: MixerConfig,
  options: Phases & { index: number; settings: Settings; hasTurn: Bool },
): Foreground {
  const { index, settings, hasTurn, isGathering, starts, finishes } = options;
  const scope = m.scope(`layer${index + 1}`);
  const active = latch(scope, 'active', settings.active, isGathering.not());
  const isOn = scope.name('is_on', active.ne(activity.off));
  const isEnabled = scope.name('is_enabled', hasTurn.and(isOn));
  const video = decodeVideo(m, io.inputs[index + 1]!, {
    size: config,
    swallowsControl: true,
    isEnabled,
  });
  const alphaInput = io.inputs[config.layers + index + 1];
  const alpha = alphaInput && decodeVideo(m, alphaInput, { isEnabled });
  alpha?.others.ready.set(true);
  const inputs = alpha === undefined ? [video] : [video, alpha];
  for (const input of inputs) {
    input.start.set(starts.and(isOn));
    input.finish.set(finishes);
  }
  const isAtVideo = isOn.not().or(allOf(inputs.map(({ isWaiting }) => isWaiting)));
  const isReady = scope.delay('is_ready', allOf([hasTurn, isAtVideo, starts.not()]), {
    reset: false,
  });

  const { width, height, fits } = boundedSize(scope, video.field, config);
  const x = settings.x.truncate(uintUpTo(config.width - 1));
  const y = settings.y.truncate(uintUpTo(config.height - 1));
  const isFarOut = settings.x.shr(x.width).any().or(settings.y.shr(y.width).any());
  const isShown = allOf([isOn, active.ne(activity.consumed), fits, isFarOut.not()]);
  return {
    index,
    video,
    alpha,
    width,
    height,
    isReady,
    isShown: latch(scope, 'is_shown', isShown, starts),
    x: latch(scope, 'x', x, starts),
    y: latch(scope, 'y', y, starts),
  };
}

/** The other packets of inputs that take turns. */
function mergeOthers(m: Builder, decoders: readonly Decoder[]): Stream<Beat> {
  const streams = decoders.map(({ others }) => others);
  const [first, ...rest] = streams as [Stream<Beat>, ...Stream<Beat>[]];
  const merged = streamOf(m, 'others', {
    valid: anyOf(streams.map(({ valid }) => valid)),
    payload: rest.reduce((beat, { valid, payload }) => mux(valid, payload, beat), first.payload),
  });
  for (const { ready } of streams) ready.set(merged.ready);
  return merged;
}

export function rtl(m: Builder, io: VideoIo, config: MixerConfig): void {
  const registers = serveRegisters(m, 'control', io.buses[0]!, config.map);
  const { format } = io.outputs[0]!;
  const { starts, finishes, isActive, isDraining } = m.wires({
    starts: bool,
    finishes: bool,
    isActive: bool,
    isDraining: bool,
  });
  const { isGathering, isUnderWay } = m.regs({
    isGathering: reg(bool, { reset: false }),
    isUnderWay: reg(bool, { reset: false }),
  });

  io.inputs[config.layers]?.port.ready.set(true);
  const background = decodeVideo(m, io.inputs[0]!, { size: config });
  const layers: Foreground[] = [];
  for (const index of range(config.layers - 1)) {
    const { x, y, active } = registers;
    const settings = { x: x[index]!.value, y: y[index]!.value, active: active[index]!.value };
    const hasTurn = layers.at(-1)?.isReady ?? isGathering;
    layers.push(
      openLayer(m, io, config, { index, settings, hasTurn, isGathering, starts, finishes }),
    );
  }

  const { width, height, fits } = boundedSize(m, background.field, config);
  const samples = streamOf(m, 'background', {
    valid: background.samples.valid.and(isActive),
    payload: background.samples.payload,
  });
  background.samples.ready.set(isDraining.or(isActive.and(samples.ready)));
  const scanned = scanBackground(
    m.scope('background'),
    { samples, isActive, isOpen: background.isOpen, format, width, height },
    layers,
  );
  const frame = { sequence: format.sequence, isActive, isDraining };
  const mixed = layers.reduce(
    (below, layer) => addLayer(m.scope(`layer${layer.index + 1}`), below, layer, frame),
    scanned,
  );
  const encoder = encodeVideo(m, io.outputs[0]!, {
    others: mergeOthers(m, [background, ...layers.map(({ video }) => video)]),
    start: starts.and(m.delay('background_fits', fits)),
    samples: mixed.map(({ symbols, isLast }) => sampleBeatType(format).of({ symbols, isLast })),
  });

  const inputs = [background, ...layers.flatMap(({ video, alpha }) => [video, alpha ?? []].flat())];
  starts.set(layers.at(-1)!.isReady.and(registers.control.go));
  isActive.set(encoder.isSending);
  isDraining.set(isUnderWay.and(encoder.isIdle));
  finishes.set(isDraining.and(anyOf(inputs.map(({ isOpen }) => isOpen)).not()));
  background.start.set(starts);
  background.finish.set(finishes);
  isGathering.next(background.isWaiting.and(starts.not()));
  isUnderWay.next(starts.or(isUnderWay.and(finishes.not())));
  driveStatus(m, registers, isUnderWay);
}

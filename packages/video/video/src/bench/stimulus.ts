import { range, type Random } from '@ip/common';
import type { Effort } from '@ip/core';
import { controlNibbles, controlPacket, packetTypes, readRegister } from '../events.js';
import { setGo, symbolsOf, videoPacket } from '../events.js';
import type { Access, OtherPacket, VideoEvent, VideoPacket } from '../events.js';
import { interlaceCodes, newSamples, planeCount, planeLength } from '../format.js';
import type { Size, StreamFormat } from '../format.js';
import type { Links } from '../links.js';
import { noiseVideo } from './compact.js';

export interface StimulusContext {
  readonly links: Links;
  readonly random: Random;
  readonly effort: Effort;
  /** It is for the emitted testbench, which slow simulators run. */
  readonly isBrief: boolean;
}

export interface StimulusOptions {
  /** That of the first frame, on which timing is measured. */
  readonly size: Size;
  /** Small sizes for the later frames. Without them, the core's size is fixed. */
  readonly otherSizes?: readonly Size[];
  /** With them: the size of one more frame at full effort, and accesses to make before it. */
  readonly largest?: { readonly size: Size; readonly setup?: readonly Access[] };
  /** The output's size for an input of `size`, where it differs. */
  readonly outputSize?: Size;
  /** Pixels in a colour pattern of the input: 2 for 4:2:0. */
  readonly pixelsPerPattern?: number;
  /** Accesses to make before Go is set. */
  readonly setup?: readonly Access[];
  /** New settings, different on each call. They are also written during a frame. */
  readonly change?: () => readonly Access[];
}

/** Samples within the format's guard band, many of them at its ends. */
export function randomVideo(format: StreamFormat, beats: number, random: Random): VideoPacket {
  const { bits, signed = false } = format;
  const lowest = signed ? -(2 ** (bits - 1)) : 0;
  const { min, max } = format.guard ?? { min: lowest, max: lowest + 2 ** bits - 1 };
  const mask = 2 ** bits - 1;
  const planes = range(planeCount(format)).map((index) =>
    newSamples(bits, planeLength(format, index, beats)).map(() => {
      const kind = random.uint32() & 7;
      return (kind > 1 ? random.int(min, max) : [min, max][kind]!) & mask;
    }),
  );
  return videoPacket(planes);
}

export function randomOther(
  { bits }: StreamFormat,
  { type, length }: { type: number; length: number },
  random: Random,
): OtherPacket {
  return { kind: 'other', type, symbols: range(length).map(() => Number(random.bits(bits))) };
}

/** User, ancillary and reserved packets of awkward lengths, with stray beats and a missing end. */
export function nonVideoPackets(format: StreamFormat, random: Random): VideoEvent[] {
  const other = (type: number, length: number): OtherPacket =>
    randomOther(format, { type, length }, random);
  return [
    other(random.int(1, 8), 0),
    { kind: 'stray', symbols: other(1, 2 * format.parallel).symbols },
    { ...other(random.int(1, 8), random.int(1, 7)), isCut: true },
    { ...other(packetTypes.ancillary, 11), hasNoisyHeader: true },
    { ...other(random.pick([9, 10, 11, 12, 14]), 0), isCut: true },
    other(random.int(1, 14), 1),
  ];
}

/** A control packet with surplus nibbles, and noise in the bits that mean nothing. */
function untidyControl(format: StreamFormat, size: Size, random: Random): OtherPacket {
  const nibbles = symbolsOf(controlPacket(size), 1).symbols;
  const noise = randomOther(
    format,
    { type: packetTypes.control, length: controlNibbles + 9 },
    random,
  );
  const symbols = noise.symbols.map((symbol, index) => (symbol & ~15) | (nibbles[index] ?? symbol));
  return { ...noise, symbols, hasNoisyHeader: true };
}

/** Each is a few events with one video packet, or two. They are made only when chosen. */
function troubles(
  { links, random }: StimulusContext,
  options: StimulusOptions,
): (() => VideoEvent[])[] {
  const { format } = links.inputs[0]!;
  const { otherSizes = [options.size], pixelsPerPattern = 1, change = () => [] } = options;
  const beatsOf = ({ width, height }: Size): number =>
    ((width * height) / pixelsPerPattern) * format.sequence;
  const video = (beats: number): VideoPacket => randomVideo(format, beats, random);
  let turn = 0;
  const sized = (make: (beats: number, size: Size) => VideoEvent[]) => (): VideoEvent[] => {
    const size = otherSizes[turn++ % otherSizes.length]!;
    return [controlPacket(size), ...make(beatsOf(size), size)];
  };
  const shortControl = (): OtherPacket =>
    randomOther(format, { type: packetTypes.control, length: random.int(0, 8) }, random);
  const ancillary = (): OtherPacket =>
    randomOther(format, { type: packetTypes.ancillary, length: random.int(0, 3) }, random);
  const nonsense = (): Size[] => [
    { width: 0, height: 8 },
    { width: 8, height: 0 },
    { width: 0xffff, height: 0x8002 },
  ];

  const ofPackets = [
    sized((beats) => [video(random.int(1, Math.max(beats - 1, 1)))]),
    sized((beats) => [video(beats + random.int(1, 9))]),
    sized((beats) => [{ ...video(beats >> 1), isCut: true, hasNoisyHeader: true }, shortControl()]),
    sized(() => [video(0)]),
    sized((beats, size) => [
      ancillary(),
      controlPacket({ ...size, height: size.height + 2 }),
      ancillary(),
      ancillary(),
      controlPacket(size),
      ...(random.chance(0.5) ? [ancillary()] : []),
      video(beats),
    ]),
    sized((beats, size) => [
      controlPacket({ width: 3, height: 1 }),
      untidyControl(format, size, random),
      shortControl(),
      video(beats),
    ]),
    sized((beats, size) => [
      controlPacket(size, random.pick(interlaceCodes.f0First)),
      video(beats),
      video(beats),
    ]),
    ...(options.otherSizes === undefined ? [random.pick(nonsense())] : nonsense()).map(
      (size) => () => [controlPacket(size), video(5)],
    ),
  ];
  if (links.buses.length === 0) return ofPackets;

  const status = readRegister(1);
  const ofRegisters = sized((beats) => {
    const during = { after: beats >> 1, accesses: [status, ...change(), setGo(false)] };
    return [
      { ...video(beats), ...(beats > 1 && { during }) },
      setGo(false),
      ancillary(),
      video(beats),
      status,
      readRegister(0),
      setGo(true),
      status,
      ...change(),
    ];
  });
  return [ofRegisters, ...ofPackets];
}

/** Above this many beats, samples are compared by digest, as lines of text would take too long. */
const mostPlainBeats = 2 ** 22;

/**
 * A frame that is too long for a quick check, and so nothing at that effort. More video must
 * follow it, to bring out the whole of a digest.
 */
export function wholeFrame(
  { links, random, effort, isBrief }: StimulusContext,
  { size, pixelsPerPattern = 1 }: Pick<StimulusOptions, 'size' | 'pixelsPerPattern'>,
): VideoEvent[] {
  if (effort !== 'full') return [];
  const { format } = links.inputs[0]!;
  const beats = ((size.width * size.height) / pixelsPerPattern) * format.sequence;
  return isBrief || beats > mostPlainBeats
    ? [{ kind: 'digest' }, controlPacket(size), noiseVideo(format, beats)]
    : [controlPacket(size), randomVideo(format, beats, random)];
}

/** The first rows of a frame, after which the run stops. */
function topOfFrame({ links, random }: StimulusContext, options: StimulusOptions): VideoEvent[] {
  const { size, outputSize = size, pixelsPerPattern = 1 } = options;
  const [input, output] = [links.inputs[0]!.format, links.outputs[0]!.format];
  const rows = 4;
  const outputRows = Math.ceil((rows * outputSize.height) / size.height);
  return [
    { kind: 'stop', beats: outputRows * outputSize.width * output.sequence },
    controlPacket(size),
    randomVideo(input, (rows * size.width * input.sequence) / pixelsPerPattern, random),
  ];
}

/** The beats that the frames of a fixed size may take in all. */
const budgets = { brief: 4500, whole: 60_000 };

/**
 * For a core with one input: a good frame, every way in which packets go wrong, the use of Go and
 * Status, and a good frame again. A core of fixed size gives a whole frame for any video packet,
 * so it gets as many of these as a budget allows. Where that is too few, the last frame is only
 * begun, and a brief stimulus has a whole one only at full effort.
 */
export function packetStimulus(context: StimulusContext, options: StimulusOptions): VideoEvent[][] {
  const { links, random, effort, isBrief } = context;
  const {
    size,
    outputSize = size,
    otherSizes,
    largest,
    pixelsPerPattern = 1,
    setup = [],
  } = options;
  const [input, output] = [links.inputs[0]!.format, links.outputs[0]!.format];
  const beatsOf = ({ width, height }: Size): number =>
    ((width * height) / pixelsPerPattern) * input.sequence;
  const good = (of: Size): VideoEvent[] => [
    controlPacket(of),
    randomVideo(input, beatsOf(of), random),
  ];
  const start = links.buses.length === 0 ? [] : [...setup, setGo(true)];
  const others = nonVideoPackets(input, random);
  const all = troubles(context, options);
  if (otherSizes !== undefined) {
    const chunks = [[...start, ...good(size)], others, ...all.map((make) => make())];
    if (largest !== undefined && effort === 'full') {
      const whole = wholeFrame(context, { size: largest.size, pixelsPerPattern });
      const changes = links.buses.length === 0 ? [] : (options.change?.() ?? []);
      chunks.push([...(largest.setup ?? []), ...whole, ...changes]);
    }
    return [...chunks, good(otherSizes[0]!)];
  }

  const cost = Math.max(beatsOf(size), outputSize.width * outputSize.height * output.sequence);
  const frames = Math.floor((isBrief ? budgets.brief : budgets.whole) / cost);
  if (frames < 2) {
    const first = isBrief && frames === 0 ? wholeFrame(context, options) : good(size);
    const chunks = isBrief ? [start, others, first] : [[...start, ...first], others];
    return [...chunks, [...(options.change?.() ?? []), ...topOfFrame(context, options)]];
  }
  while (all.length > frames - 2)
    all.splice(random.int(Math.min(1, all.length - 1), all.length - 1), 1);
  return [[...start, ...good(size)], others, ...all.map((make) => make()), good(size)];
}

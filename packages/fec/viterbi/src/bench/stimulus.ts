import { range, type Random } from '@ip/common';
import type { ViterbiConfig } from '../config.js';
import { asPacket, type PacketStart, type ViterbiInput } from '../data.js';
import { minTraceback } from '../params.js';
import { nodeSyncSearch } from './node-sync.js';
import { transmit, type PinSteps } from './packets.js';
import type { BenchInput } from './rows.js';

/** Low enough for wrong decodes, where ties and schedules show. */
const noisyDb = -1;

/** Erases some symbols, and puts junk where the core must not look. */
function withJunk(
  config: ViterbiConfig,
  random: Random,
  steps: PinSteps,
  codeSet: number,
): PinSteps {
  const { mode, polynomials } = config.codes[codeSet]!;
  const spareFields = config.fields - (mode === 'tcm' ? 4 : polynomials.length);
  const half = 2 ** (config.softBits - 1);
  const erased = steps.erased.map((flag) => Number(flag === 1 || random.chance(0.05)));
  const symbols = steps.symbols.map((symbol, index) => {
    const isIgnored = erased[index] === 1 || index % config.fields < spareFields;
    return isIgnored ? random.int(-half, half - 1) : symbol;
  });
  return { symbols, erased };
}

function randomStart(config: ViterbiConfig, random: Random, codeSet: number): PacketStart {
  const certain = 2 ** (config.metricBits - 1);
  const lanes = config.codes[codeSet]!.polynomials.length;
  return {
    codeSet,
    traceback: random.int(minTraceback, config.traceback),
    rotation: config.nodeSync ? random.int(0, lanes - 1) : 0,
    state: random.int(0, 2 ** (config.maxConstraintLength - 1) - 1),
    bias: random.pick([0, certain, certain / 2, random.int(0, 2 * certain - 1)]),
  };
}

/** A length that the core can hold, and for which the estimator of a tail-biting core is defined. */
function possibleLength(config: ViterbiConfig, steps: number): number {
  const least = config.isTailBiting && config.berEstimator ? config.maxConstraintLength - 1 : 1;
  return Math.min(Math.max(steps, least), config.holdsBlock ? config.maxBlock : Infinity);
}

function noisySteps(
  config: ViterbiConfig,
  random: Random,
  steps: number,
  start: PacketStart,
): PinSteps {
  const { codeSet = 0, rotation } = start;
  const sent = transmit(config, random, { codeSet, steps, rotation, ebN0Db: noisyDb });
  return withJunk(config, random, sent, codeSet);
}

/** Steps from a packet's start to its first sliding traceback. */
function windowOf(config: ViterbiConfig, { traceback = config.traceback }: PacketStart): number {
  return traceback + (config.isHybrid ? config.chunk : traceback);
}

/** Packets back to back, over all code sets: very short ones, and ones that end near a traceback. */
function assortedPackets(config: ViterbiConfig, random: Random): ViterbiInput[] {
  const short = [1, 1, 2, ...range(4).map(() => random.int(1, config.maxConstraintLength + 2))];
  const lengths = [
    ...short.map((steps) => () => steps),
    ...[0, 1, -1].map((offset) => (window: number) => window + offset),
    (window: number) => random.int(window, 2 * window),
    () => 1,
  ];
  return lengths.map((lengthFor, index) => {
    const start = randomStart(config, random, index % config.codes.length);
    const steps = possibleLength(config, lengthFor(windowOf(config, start)));
    const endState = random.int(0, 2 ** (config.maxConstraintLength - 1) - 1);
    const end = random.chance(0.7) ? { state: endState } : {};
    return asPacket(noisySteps(config, random, steps, start), config.fields, start, end);
  });
}

/** Clean symbols at full scale, on which metrics grow fastest and lie furthest apart. */
function fullScalePacket(config: ViterbiConfig, random: Random): ViterbiInput {
  const codeSet = random.int(0, config.codes.length - 1);
  const sent = transmit(config, random, { codeSet, steps: possibleLength(config, 40) });
  const half = 2 ** (config.softBits - 1);
  const isTcm = config.codes[codeSet]!.mode === 'tcm';
  const symbols = isTcm
    ? sent.symbols
    : sent.symbols.map((symbol) => (symbol < 0 ? -half : half - 1));
  return asPacket(
    { symbols, erased: sent.erased },
    config.fields,
    { codeSet },
    { state: sent.endState },
  );
}

/** Each kind of misuse that the ports can carry. A good packet must follow. */
function misuse(config: ViterbiConfig, random: Random): ViterbiInput[] {
  const { widths, fields, holdsBlock, maxBlock } = config;
  const steps = (count: number): PinSteps => noisySteps(config, random, count, {});
  const someSteps = (): PinSteps => steps(possibleLength(config, 20));
  const quick = { traceback: minTraceback };
  const unended = (count: number): ViterbiInput => ({
    ...steps(possibleLength(config, count)),
    marks: [{ step: 0, start: quick }],
  });
  const largest = (width: number): number => 2 ** width - 1;
  const cases = [
    [steps(2)],
    [unended(windowOf(config, quick)), asPacket(steps(possibleLength(config, 1)), fields)],
    [unended(5), unended(1)],
    holdsBlock && maxBlock <= 256 ? [asPacket(steps(maxBlock + 2), fields, {}, { state: 1 })] : [],
    [asPacket(someSteps(), fields, { codeSet: largest(widths.sel_code) })],
    [asPacket(someSteps(), fields, { traceback: random.pick([0, 7, largest(widths.tb_length)]) })],
    [asPacket(someSteps(), fields, { rotation: largest(widths.state_node_sync) })],
  ];
  // The bits of `error` are sticky, so a run with every fault could not tell them apart.
  return cases.filter(() => random.chance(0.5)).flat();
}

/** Two halves of a packet, with a pulse on `ber_clear` between them. */
function clearedPacket(config: ViterbiConfig, random: Random): ViterbiInput {
  const start = { traceback: minTraceback };
  const steps = possibleLength(config, 2 * windowOf(config, config.hasPackets ? start : {}));
  const packet = asPacket(noisySteps(config, random, steps, start), config.fields, start);
  const [first, last] = packet.marks!;
  return {
    ...packet,
    marks: [first!, { step: Math.floor((2 * (steps - 1)) / 3), berClear: true }, last!],
  };
}

/** Input that reaches the decoder's corners, to follow `earlier`. */
export function corners(
  config: ViterbiConfig,
  random: Random,
  earlier: BenchInput[],
): BenchInput[] {
  const chunks = [
    ...earlier,
    ...assortedPackets(config, random),
    fullScalePacket(config, random),
    ...misuse(config, random),
    clearedPacket(config, random),
  ];
  return config.nodeSync ? [...chunks, ...nodeSyncSearch(config, random, chunks).packets] : chunks;
}

/** Opens with the packet for which the core's timing is stated. */
export function stimulus(config: ViterbiConfig, random: Random): BenchInput[] {
  const steps = config.holdsBlock ? config.maxBlock : 3 * windowOf(config, {});
  return corners(config, random, [asPacket(noisySteps(config, random, steps, {}), config.fields)]);
}

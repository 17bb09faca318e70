import { serveRegisters } from '@ip/avalon';
import { streamOf, type Stream } from '@ip/blocks';
import { bitsFor, range } from '@ip/common';
import { bool, mux, reg, select, sint, struct, uint, vec } from '@ip/hdl';
import type { Bool, Builder, SInt, Struct, UInt, Vec } from '@ip/hdl';
import { delayed, foldedRounding, outputSignal, processFrames, sampleBeatType } from '@ip/video';
import { samplePipeline, sampleSignal, stallable, type SampleBeat, type VideoIo } from '@ip/video';
import { sumRange, type Constants, type CscConfig } from './config.js';

/** Products, two levels of sums, and the output steps. */
const channelLatency = 4;

/** In sequence, a pixel takes three clocks to gather and one to choose its constants. */
export function datapathLatency({ planeLayout }: CscConfig): number {
  return channelLatency + (planeLayout === 'sequential' ? 4 : 0);
}

interface Operands {
  readonly samples: readonly UInt[];
  readonly weights: readonly SInt[];
  /** With half a step in it, where rounding is half up. It is needed a clock after the others. */
  readonly summand: SInt;
}

function sumWidth({ input, constants, types, steps, runtimeControl }: CscConfig): number {
  const { bias } = foldedRounding(steps);
  const size = (kind: keyof Constants): bigint =>
    1n << BigInt(types[kind].width - Number(types[kind].signed));
  const largest =
    3n * size('coefficients') * BigInt(Math.max(-input.min, input.max)) + size('summands');
  const ends = runtimeControl ? [-largest, largest] : sumRange(input, constants);
  return Math.max(...ends.map((end) => bitsFor(end + bias, true)));
}

/** One output sample. Partial sums may wrap, as the whole one fits. */
function channel(m: Builder, config: CscConfig, { samples, weights, summand }: Operands): UInt {
  const width = sumWidth(config);
  const added = (name: string, a: SInt, b: SInt): SInt => {
    const sum = a.add(b);
    return m.delay(name, sum.truncate(Math.min(sum.width, width)));
  };
  const [a, b, c] = samples.map((sample, index) => {
    const weight = weights[index]!;
    return weight.constant === 0n
      ? weight
      : m.delay(`product${index}`, sampleSignal(config.input, sample).mul(weight));
  }) as [SInt, SInt, SInt];
  const sum = added('sum', added('first_pair', a, b), added('second_pair', c, summand));
  return m.delay('sample', outputSignal(m, 'result', foldedRounding(config.steps).steps, sum));
}

function inParallel(
  m: Builder,
  input: Stream<SampleBeat>,
  config: CscConfig,
  constants: Constants<SInt>,
): Stream<SampleBeat> {
  return samplePipeline(m, 'convert', { input, latency: channelLatency }, (stages, samples) =>
    constants.summands.map((summand, row) => {
      const weights = constants.coefficients.slice(3 * row, 3 * row + 3);
      return channel(stages.scope(`channel${row}`), config, { samples, weights, summand });
    }),
  );
}

type Turn = Struct<{ samples: Vec<UInt>; row: UInt; isLast: Bool }>;

/** Gathers each pixel, and offers it once for each sample that it had. Missing samples are 0. */
function takeTurns(m: Builder, input: Stream<SampleBeat>): Stream<Turn> {
  const { symbols, isLast } = input.payload;
  const sample = symbols.at(0);
  const pixelType = vec(sample.type, 3);
  const { place, first, second, pixel, isFull, row, lastRow, endsPacket } = m.regs({
    place: reg(uint(2), { reset: 0 }),
    first: reg(sample.type),
    second: reg(sample.type),
    pixel: reg(pixelType),
    isFull: reg(bool, { reset: false }),
    row: reg(uint(2), { reset: 0 }),
    lastRow: reg(uint(2)),
    endsPacket: reg(bool),
  });
  const { isLastTurn, completes } = m.named({
    isLastTurn: row.eq(lastRow),
    completes: place.eq(2).or(isLast),
  });
  const turns = streamOf(m, 'turns', {
    valid: isFull,
    payload: struct({ samples: pixelType, row: uint(2), isLast: bool }).of({
      samples: pixel,
      row,
      isLast: endsPacket.and(isLastTurn),
    }),
  });

  const isFree = m.name('is_free', isFull.not().or(turns.ready.and(isLastTurn)));
  input.ready.set(isFree.or(completes.not()));
  m.when(turns.fire, () => row.next(mux(isLastTurn, 0, row.addWrap(1))));
  m.when(isFree, () => {
    isFull.next(input.valid.and(completes));
    pixel.next([
      mux(place.eq(0), sample, first),
      mux(place.eq(0), 0, mux(place.eq(1), sample, second)),
      mux(place.eq(2), sample, 0),
    ]);
    lastRow.next(place);
    endsPacket.next(isLast);
  });
  m.when(input.fire, () => {
    place.next(mux(completes, 0, place.addWrap(1)));
    m.when(place.eq(0), () => first.next(sample)).otherwise(() => second.next(sample));
  });
  return turns;
}

function inSequence(
  m: Builder,
  input: Stream<SampleBeat>,
  config: CscConfig,
  constants: Constants<SInt>,
): Stream<SampleBeat> {
  const latency = 1 + channelLatency;
  return stallable(
    m,
    'convert',
    { input: takeTurns(m.scope('gather'), input), latency },
    (stages, turn) => {
      const chosen = (name: string, row: UInt, options: readonly SInt[]): SInt => {
        const width = Math.max(...options.map((option) => option.width));
        return stages.delay(
          name,
          select(
            row,
            options.map((option) => option.extend(width)),
          ),
        );
      };
      const column = (index: number): SInt[] =>
        range(3).map((row) => constants.coefficients[3 * row + index]!);
      const result = channel(stages, config, {
        samples: stages.delay('samples', turn.samples).items,
        weights: range(3).map((index) => chosen(`weight${index}`, turn.row, column(index))),
        summand: chosen('summand', stages.delay('row', turn.row), constants.summands),
      });
      const isLast = delayed(stages, 'is_last', turn.isLast, latency);
      return sampleBeatType(config.links.outputs[0]!.format).of({ symbols: [result], isLast });
    },
  );
}

const literal = (value: bigint): SInt => sint(bitsFor(value, true)).of(value);

export function rtl(m: Builder, io: VideoIo, config: CscConfig): void {
  const registers = config.map && serveRegisters(m, 'control', io.buses[0]!, config.map);
  const { bias } = foldedRounding(config.steps);

  processFrames(m, io, { registers }, (frame) => {
    const valuesOf = (kind: keyof Constants, offset: bigint): SInt[] =>
      config.constants[kind].map((value, index) => {
        if (registers === undefined) return literal(value + offset);
        const { width, signed } = config.types[kind];
        const low = registers[kind][index]!.value.truncate(width);
        const written = signed ? low : low.asUnsigned().toSigned();
        return frame.latch(
          `${kind}${index}`,
          offset === 0n ? written : written.add(literal(offset)),
        );
      });
    const constants = {
      coefficients: valuesOf('coefficients', 0n),
      summands: valuesOf('summands', bias),
    };
    const convert = config.planeLayout === 'parallel' ? inParallel : inSequence;
    return { samples: convert(m, frame.samples, config, constants), isEmpty: frame.isOpen.not() };
  });
}

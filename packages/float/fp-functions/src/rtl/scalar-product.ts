import { delayLine } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { circuitOptionsOf, widthOf, type CircuitOptions } from '@ip/float';
import type { OperatorBuild, OperatorPorts } from '@ip/float';
import { bool, concat, estimatePipeline, mux, uint } from '@ip/hdl';
import type { Builder, Inside, IntType, PipelineEstimate, UInt, Wire } from '@ip/hdl';
import { pairSums, Unit } from '@ip/matrix';
import type { Computation } from '../params.js';
import { Chain, remembered } from './chain.js';
import { enabledBuilder, type Datapath } from './datapath.js';
import { FLAGS_WIDTH, product, sum, type Flagged } from './steps.js';

const MODE_WIDTH = 3;

type Pair = Record<'a' | 'b', UInt>;
type Step = (m: Builder, options: CircuitOptions, a: Flagged, b: Flagged) => Flagged;

const steps: Readonly<Record<'multiplier' | 'adder', Step>> = {
  multiplier: (m, options, a, b) => product(m, options, a.bits, b.bits),
  adder: (m, options, a, b) => sum(m, options, [a, b]),
};

type Kind = keyof typeof steps;

/**
 * A multiplier for each pair of elements, and a tree of adders. They are instances of a few modules,
 * so that a long vector adds little to the Verilog. Where the core has flags or a mode, those
 * travel above the bits of each number.
 */
export class ScalarProduct implements Datapath {
  private readonly width: number;
  private readonly flagsWidth: number;
  private readonly word: IntType<false>;

  constructor(private readonly computation: Computation) {
    this.width = widthOf(computation.format);
    this.flagsWidth = computation.flags === true ? FLAGS_WIDTH : 0;
    const modeWidth = computation.rounding === 'dynamic' ? MODE_WIDTH : 0;
    this.word = uint(this.width + this.flagsWidth + modeWidth);
  }

  estimate(): Chain {
    const estimateOf = (kind: Kind): PipelineEstimate =>
      remembered(
        estimatePipeline({ a: this.word, b: this.word }, (m, pair: Pair) => ({
          result: this.operate(m, kind, pair),
        })),
      );
    const dimension = this.computation.dimension!;
    const adder = estimateOf('adder');
    const levels = range(clog2(dimension)).map((level) => ({
      estimate: adder,
      count: Math.floor(Math.ceil(dimension / 2 ** level) / 2),
    }));
    return new Chain([{ estimate: estimateOf('multiplier'), count: dimension }, ...levels]);
  }

  plan(latency: number): OperatorBuild {
    const [first, ...levels] = this.estimate().shares(latency);
    const adders = new Map(levels.map((clocks) => [clocks, this.unit('adder', clocks)]));
    const units = [this.unit('multiplier', first!), ...levels.map((clocks) => adders.get(clocks)!)];
    return (m, io) => this.build(enabledBuilder(m, io), io, units, latency);
  }

  private build(
    m: Builder,
    io: Inside<OperatorPorts>,
    [multiplier, ...adders]: readonly Unit<'a' | 'b'>[],
    latency: number,
  ): void {
    const mode = (io.rm as UInt | undefined) ?? uint(0).zero;
    const element = (port: string): UInt =>
      concat(mode, uint(this.flagsWidth).zero, io[port] as UInt);

    let terms = range(this.computation.dimension!).map((at) =>
      multiplier!.instance(m, `product${at}`, { a: element(`a${at}`), b: element(`b${at}`) }),
    );
    for (const [level, adder] of adders.entries()) {
      terms = pairSums(m, `level${level + 1}`, adder, terms);
    }

    // The units have no reset, so the outputs are gated until the first new result.
    const isFilled =
      latency === 0
        ? m.domain.inReset.not()
        : delayLine(m, 'filled', bool.of(true), { depth: latency, start: 'reset' });
    const { bits, flags } = this.fieldsOf(terms[0]!);
    (io.q as Wire<UInt>).set(mux(isFilled, bits, 0));
    (io.flags as Wire<UInt> | undefined)?.set(mux(isFilled, flags, 0));
  }

  private fieldsOf(word: UInt): Flagged & { mode: UInt } {
    const above = word.shr(this.width);
    return {
      bits: word.truncate(this.width),
      flags: above.truncate(this.flagsWidth).extend(FLAGS_WIDTH),
      mode: above.shr(this.flagsWidth),
    };
  }

  private operate(m: Builder, kind: Kind, pair: Pair): UInt {
    const [a, b] = [this.fieldsOf(pair.a), this.fieldsOf(pair.b)];
    const { bits, flags } = steps[kind](m, circuitOptionsOf(this.computation.rules, a.mode), a, b);
    return concat(a.mode, flags.truncate(this.flagsWidth), bits);
  }

  private unit(kind: Kind, latency: number): Unit<'a' | 'b'> {
    const extras =
      this.word.width > this.width ? ' Any flags, then any mode, lie above each number.' : '';
    return new Unit({
      name: `${kind}_latency${latency}`,
      doc: `A floating-point ${kind}.${extras}`,
      operands: ['a', 'b'],
      type: this.word,
      latency,
      circuit: (m, pair) => this.operate(m, kind, pair),
    });
  }
}

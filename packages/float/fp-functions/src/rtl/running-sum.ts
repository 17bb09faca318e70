import { circuitOptionsOf, mapPorts, portWidth, widthOf } from '@ip/float';
import type { OperatorBuild, OperatorPorts, Signature } from '@ip/float';
import { bool, estimatePipeline, mux, pipeline, reg, uint } from '@ip/hdl';
import type { Bool, Builder, Inside, IntType, PipelineEstimate, PipelineFigures } from '@ip/hdl';
import type { UInt, Wire } from '@ip/hdl';
import type { Computation } from '../params.js';
import { enabledBuilder, totalSize, type Datapath } from './datapath.js';
import type { Inputs } from './operations.js';
import { FLAGS_WIDTH, product, sum, unflagged } from './steps.js';

type Types = Record<string, IntType<false>>;

/**
 * A term, made in any number of stages, and one register round a whole rounded addition. Each sum
 * is an operand of the next, so no latency shortens that loop.
 */
export class RunningSum implements Datapath {
  constructor(
    private readonly computation: Computation,
    private readonly signature: Signature,
  ) {}

  plan(latency: number): OperatorBuild {
    return (m, io) => this.build(m, io, latency);
  }

  private build(top: Builder, io: Inside<OperatorPorts>, latency: number): void {
    const m = enabledBuilder(top, io);
    const inputs = Object.fromEntries(
      Object.keys(this.inputTypes).map((name) => [name, (io[name] as UInt | Bool).bits]),
    );
    // After a reset this gives zeros, which start the sum again from +0.
    const stages = { inputs, latency: Math.max(latency - 1, 0), clears: true };
    const term = pipeline(m, 'term', stages, (inner, given) => this.term(inner, given));

    const held = m
      .scope('running')
      .regs(
        mapPorts(this.signature.outputs, (encoding) =>
          reg(uint(portWidth(encoding)), { reset: 0 }),
        ),
      );
    const next = this.step(m.scope('add'), { ...term, q: held.q! });
    const counts = term.valid?.msb ?? bool.of(true);
    for (const [name, register] of Object.entries(held)) {
      m.when(counts, () => register.next(next[name]!));
      const early = (): UInt => mux(m.domain.inReset, 0, mux(counts, next[name]!, register));
      (io[name] as Wire<UInt>).set(latency > 0 ? register : early());
    }
  }

  estimate(): PipelineEstimate {
    const { inputTypes } = this;
    const q = uint(widthOf(this.computation.format));
    const flags = uint(FLAGS_WIDTH);
    const front = estimatePipeline(inputTypes, (m, given: Inputs) => this.term(m, given));
    const whole = estimatePipeline({ ...inputTypes, q }, (m, given: Inputs) =>
      this.step(m.scope('add'), { ...this.term(m.scope('term'), given), q: given.q! }),
    ).at(1);
    const loop = estimatePipeline({ ...inputTypes, bits: q, flags, q }, (m, given: Inputs) =>
      this.step(m, given),
    ).at(1);

    const at = (latency: number): PipelineFigures => {
      if (latency <= 1) return whole;
      const term = front.at(latency - 1);
      return {
        ...totalSize([term, loop].map((part) => [part, 1])),
        mhz: Math.min(term.mhz, loop.mhz),
      };
    };
    const latencyFor = (mhz: number): number | undefined => {
      if (whole.mhz >= mhz) return 1;
      const stages = loop.mhz >= mhz ? front.latencyFor(mhz) : undefined;
      return stages === undefined ? undefined : stages + 1;
    };
    return {
      at,
      latencyFor,
      mostUsefulLatency: latencyFor(loop.mhz) ?? front.mostUsefulLatency + 1,
    };
  }

  private get inputTypes(): Types {
    const types = mapPorts(this.signature.inputs, (encoding) => uint(portWidth(encoding)));
    return this.computation.termValid === true ? { ...types, valid: uint(1) } : types;
  }

  /** The term with its flags, and the controls that must keep step with it. */
  private term(m: Builder, { a, b, ...controls }: Inputs): Inputs {
    const options = circuitOptionsOf(this.computation.rules, controls.rm);
    const { bits, flags } = b === undefined ? unflagged(a!) : product(m, options, a!, b);
    return { bits, ...(this.computation.flags === true && { flags }), ...controls };
  }

  /** The next outputs, from a term and the present `q`. */
  private step(m: Builder, { bits, flags, acc, rm, q }: Inputs): Inputs {
    const options = { ...circuitOptionsOf(this.computation.rules, rm), optimize: 'speed' } as const;
    const term = flags === undefined ? unflagged(bits!) : { bits: bits!, flags };
    // A sum starts from a zero of the term's own sign, so that -0 stays -0.
    const zero = bits!.msb.bits.shl(bits!.width - 1);
    const earlier = unflagged(m.name('earlier', mux(acc!.msb, q!, zero)));
    const total = sum(m, options, [earlier, term]);
    return { q: total.bits, ...(this.computation.flags === true && { flags: total.flags }) };
  }
}

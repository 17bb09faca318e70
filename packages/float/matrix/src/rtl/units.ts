import { addCircuit, multiplyCircuit, widthOf, type CircuitOptions } from '@ip/float';
import { bool, defineModule, estimatePipeline, input, output, planPipeline, uint } from '@ip/hdl';
import type { Builder, IntType, PipelineFigures, UInt, Wire } from '@ip/hdl';
import type { MatrixConfig } from '../params.js';

export interface UnitDefinition<Operand extends string> {
  readonly name: string;
  readonly doc: string;
  readonly operands: readonly Operand[];
  readonly type: IntType<false>;
  readonly latency: number;
  readonly circuit: (m: Builder, operands: Record<Operand, UInt>) => UInt;
}

/** A pipelined operator in a module of its own, whose cuts are worked out once for all instances. */
export class Unit<Operand extends string = string> {
  private build:
    ReturnType<typeof planPipeline<Record<string, UInt>, { result: UInt }>> | undefined;

  constructor(private readonly definition: UnitDefinition<Operand>) {}

  get latency(): number {
    return this.definition.latency;
  }

  /** The result, `latency` clocks after the operands. */
  instance(m: Builder, instanceName: string, operands: Record<Operand, UInt>): UInt {
    const { name, doc, type, latency } = this.definition;
    const build = (this.build ??= planPipeline(
      this.each(() => type),
      { latency },
      this.body,
    ));
    const module = defineModule({
      name,
      doc,
      ports: () => ({ ...this.each(() => input(type)), result: output(type) }),
      rtl: (inner, io) => io.result.set(build(inner, 'op', io).result),
    });
    const pins = m.instance(instanceName, module, undefined);
    for (const operand of this.definition.operands) {
      (pins as unknown as Record<Operand, Wire<UInt>>)[operand].set(operands[operand]);
    }
    return pins.result;
  }

  estimate(): PipelineFigures {
    const { type, latency } = this.definition;
    return estimatePipeline(
      this.each(() => type),
      this.body,
    ).at(latency);
  }

  private readonly body = (m: Builder, operands: Record<string, UInt>): { result: UInt } => ({
    result: this.definition.circuit(m, operands),
  });

  private each<T>(make: () => T): Record<string, T> {
    return Object.fromEntries(this.definition.operands.map((operand) => [operand, make()]));
  }
}

export interface Units {
  readonly multiplier: Unit<'a' | 'b'>;
  readonly adder: Unit<'a' | 'b'>;
  /** The zero whose addition changes nothing, not even the sign of another zero. */
  readonly neutral: UInt;
}

export function circuitOptions({ format, subnormals, rounding }: MatrixConfig): CircuitOptions {
  return { format, subnormals, rounding };
}

export function unitsOf(config: MatrixConfig): Units {
  const options = circuitOptions(config);
  const type = uint(widthOf(config.format));
  return {
    multiplier: new Unit({
      name: 'multiplier',
      doc: 'A pipelined floating-point multiplier.',
      operands: ['a', 'b'],
      type,
      latency: config.multiplierLatency,
      circuit: (m, { a, b }) =>
        multiplyCircuit(m, { ...options, dedicatedMultiplier: true }, a, b).bits,
    }),
    adder: new Unit({
      name: 'adder',
      doc: 'A pipelined floating-point adder.',
      operands: ['a', 'b'],
      type,
      latency: config.adderLatency,
      circuit: (m, { a, b }) =>
        addCircuit(m, { ...options, optimize: 'area' }, a, b, bool.of(false)).bits,
    }),
    neutral: config.rounding === 'down' ? type.zero : negated(type.zero),
  };
}

export function negated(value: UInt): UInt {
  return value.xor(1n << BigInt(value.width - 1));
}

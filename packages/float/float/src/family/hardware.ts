import { fixedLatency } from '@ip/blocks';
import {
  estimatePipeline,
  mux,
  planPipeline,
  uint,
  type Bool,
  type Builder,
  type DomainSpecs,
  type Inside,
  type IntType,
  type PipelineEstimate,
  type PortSpec,
  type Signal,
  type UInt,
  type Wire,
} from '@ip/hdl';
import { mapPorts, portWidth, type OperatorConfig, type Signature } from './signature.js';

/** The operands of one operation, in hardware. */
export type Signals<Operands> = { readonly [K in keyof Operands]: UInt };

/** Logic with no registers. Of what it gives, only the signature's outputs are built. */
export type OperatorCircuit = (
  m: Builder,
  inputs: Readonly<Record<string, UInt>>,
) => Readonly<Record<string, Signal>>;

export type OperatorPorts<Operands = object, Results = object> = {
  readonly [K in keyof Operands]: PortSpec<UInt, Wire<UInt>>;
} & { readonly [K in keyof Results]: PortSpec<Wire<UInt>, UInt> } & {
  readonly clk_en?: PortSpec<Bool, Wire<Bool>>;
  readonly en?: PortSpec<Bool, Wire<Bool>>;
} & Readonly<Record<string, PortSpec | undefined>>;

export function operatorDomains({ signature: { clock, clear } }: OperatorConfig): DomainSpecs {
  return { main: { clock, reset: clear === undefined ? undefined : { name: clear, async: true } } };
}

/** `isPure` says that it has no state, so that a bus wrapper need not zero idle operands. */
export function operatorPorts(
  { signature, latency }: OperatorConfig,
  { isPure = false } = {},
): OperatorPorts {
  const { enable, inputs, outputs } = signature;
  const pins = fixedLatency(latency, { isPure });
  const hasNumber = Object.values(outputs).some(({ kind }) => kind !== 'code');
  return {
    ...(enable === undefined ? {} : { [enable]: pins.enable() }),
    ...mapPorts(inputs, (encoding) => pins.operand(uint(portWidth(encoding)))),
    ...mapPorts(outputs, (encoding) => {
      const type = uint(portWidth(encoding));
      return hasNumber && encoding.kind === 'code' ? pins.flag(type) : pins.result(type);
    }),
  };
}

function bodyOf({ outputs }: Signature, circuit: OperatorCircuit): OperatorCircuit {
  return (m, inputs) => {
    const signals = circuit(m, inputs);
    return mapPorts(outputs, (_, name) => signals[name]!);
  };
}

function typesOf({ inputs }: Signature): Record<string, IntType<false>> {
  return mapPorts(inputs, (encoding) => uint(portWidth(encoding)));
}

export type OperatorBuild = (m: Builder, io: Inside<OperatorPorts>) => void;

/** Cuts the circuit into `latency` stages once, to be built behind the ports any number of times. */
export function planOperator(
  { signature, latency }: OperatorConfig,
  circuit: OperatorCircuit,
): OperatorBuild {
  const { enable, clear } = signature;
  const clears = clear !== undefined;
  const build = planPipeline(typesOf(signature), { latency, clears }, bodyOf(signature, circuit));

  return (m, io) => {
    const stages = enable === undefined ? m : m.in(m.domain.withEnable(io[enable] as Bool));
    const inputs = mapPorts(signature.inputs, (_, name) => io[name] as UInt);
    for (const [name, value] of Object.entries(build(stages, 'op', inputs))) {
      // With no register to clear, the outputs are gated.
      const isGated = clears && latency === 0;
      (io[name] as Wire<UInt>).set(isGated ? mux(m.domain.inReset, 0, value.bits) : value.bits);
    }
  };
}

/** Speed and size at any latency. It traces the circuit, so it takes some milliseconds. */
export function estimateOperator(signature: Signature, circuit: OperatorCircuit): PipelineEstimate {
  return estimatePipeline(typesOf(signature), bodyOf(signature, circuit));
}

import { range, type Random } from '@ip/common';
import { defineCore, type Core, type CoreDeclaration, type Figure } from '@ip/core';
import type { ParamShape, ParamsOf } from '@ip/core';
import type { Builder, PipelineFigures, Signal } from '@ip/hdl';
import { operatorFiles } from '../files/files.js';
import type { Dyadic } from '../model/index.js';
import { checkVendorRequest, vendorFiles, type VendorInterface } from '../vendor/index.js';
import { checkedOperands, connectOperator, operatorCodec, operatorLines } from './bench.js';
import { estimateOperator, operatorDomains, operatorPorts, planOperator } from './hardware.js';
import type { OperatorBuild, OperatorCircuit, OperatorPorts, Signals } from './hardware.js';
import { operatorPreview } from './preview.js';
import { mapPorts, type OperatorConfig, type Patterns } from './signature.js';
import { operandStimulus, type Examples } from './stimulus.js';

/** What sets one operator apart. The family supplies its ports, pipeline, bench and files. */
export interface OperatorDefinition<Shape extends ParamShape, Config, Operands, Results> {
  readonly id: string;
  readonly summary: string;
  readonly version: string;
  readonly params: Shape;
  readonly presets: Readonly<Record<string, Partial<ParamsOf<Shape>>>>;
  derive(params: ParamsOf<Shape>, isSet: (name: string) => boolean): Config;
  /** The model of one operation. It may give more than the chosen outputs. */
  compute(config: Config, operands: Operands): Results;
  /** The logic of one operation, with no registers. It may give more than the chosen outputs. */
  circuit(m: Builder, config: Config, inputs: Signals<Operands>): Readonly<Record<string, Signal>>;
  /** The true value of the first output, to many more bits, for the preview's chart of errors. */
  exact?(config: Config, operands: Operands): Dyadic | undefined;
  /** One operation that is hard for this operator. The stimulus and the preview get many. */
  hardOperands?(config: Config, random: Random): Operands;
  /** These open the stimulus and the preview. */
  readonly examples?: Examples;
  randomParams(random: Random): Partial<ParamsOf<Shape>>;
  /** The vendor's module that it can stand in for. `params` must then include `vendorParams`. */
  readonly vendor?: VendorInterface<ParamsOf<Shape>, Config>;
}

/** A core whose data is lists of operations, each a bit pattern for each port. */
export type Operator<Shape extends ParamShape, Config, Operands, Results> = Core<
  Shape,
  Config,
  OperatorPorts<Operands, Results>,
  readonly Operands[],
  Results[]
>;

const HARD_OPERATIONS = 250;

export function operatorFigures(estimate: PipelineFigures): Record<string, Figure> {
  const { mhz, luts, registers, memoryBits } = estimate;
  return {
    estimatedMhz: { value: mhz, doc: 'A guess for a mid-range FPGA; `ipcore synth` measures' },
    estimatedLuts: { value: luts, doc: 'A guess, in four-input LUTs' },
    registerBits: { value: registers, doc: 'Before synthesis removes any' },
    memoryBits: { value: memoryBits, doc: 'In tables that become ROM' },
  };
}

export function defineOperator<
  Shape extends ParamShape,
  Config extends ParamsOf<Shape> & OperatorConfig,
  Operands extends Patterns,
  Results extends Patterns,
>(
  definition: OperatorDefinition<Shape, Config, Operands, Results>,
): Operator<Shape, Config, Operands, Results> {
  const { id, summary, version, params, presets, examples, vendor } = definition;
  const circuitOf =
    (config: Config): OperatorCircuit =>
    (m, inputs) =>
      definition.circuit(m, config, inputs as Signals<Operands>);

  const hardOperandsOf = (config: Config): ((random: Random) => Patterns) | undefined =>
    definition.hardOperands?.bind(definition, config);

  const estimates = new WeakMap<Config, PipelineFigures>();
  const estimateOf = (config: Config): PipelineFigures => {
    const { signature, latency } = config;
    const figures =
      estimates.get(config) ?? estimateOperator(signature, circuitOf(config)).at(latency);
    estimates.set(config, figures);
    return figures;
  };

  const builds = new WeakMap<Config, OperatorBuild>();
  const buildOf = (config: Config): OperatorBuild => {
    const build = builds.get(config) ?? planOperator(config, circuitOf(config));
    builds.set(config, build);
    return build;
  };

  const compute = (config: Config, operands: Patterns): Patterns => {
    const { inputs, outputs } = config.signature;
    const results = definition.compute(config, checkedOperands(inputs, operands) as Operands);
    return mapPorts(outputs, (_, name) => results[name]);
  };

  type Untyped = CoreDeclaration<Shape, Config, OperatorPorts, readonly Patterns[], Patterns[]>;
  const declaration: Untyped = {
    id,
    family: 'float',
    summary,
    version,
    params,
    presets,
    derive(given, isSet) {
      const config = definition.derive(given, isSet);
      if (vendor !== undefined) checkVendorRequest(vendor, core, config);
      return config;
    },
    timing: ({ latency }) => ({ latency, throughput: { beats: 1, clocks: 1 } }),
    resources: (config) => ({ multipliers: estimateOf(config).multipliers }),
    figures: (config) => operatorFigures(estimateOf(config)),
    model: (config) => ({ push: (operations) => operations.map((each) => compute(config, each)) }),
    domains: operatorDomains,
    ports: (config) => operatorPorts(config, { isPure: true }),
    rtl: (m, io, config) => buildOf(config)(m, io),
    bench: {
      connect: connectOperator,
      quietClocks: ({ latency }) => latency + 4,
      codec: operatorCodec,
      stimulus(config, random) {
        const chunks = operandStimulus(config.signature, random, examples);
        const hard = hardOperandsOf(config);
        if (hard === undefined) return chunks;
        return [...chunks, range(HARD_OPERATIONS).map(() => hard(random))];
      },
      lines: operatorLines,
      randomParams: (random) => definition.randomParams(random),
    },
    files: operatorFiles,
    extraFiles: (config) => (vendor === undefined ? [] : vendorFiles(vendor, core, config)),
    preview: (config, { input }) =>
      operatorPreview(
        {
          signature: config.signature,
          examples,
          hardOperands: hardOperandsOf(config),
          compute: (operands) => compute(config, operands),
          exact: (operands) => definition.exact?.(config, operands as Operands),
        },
        input?.flat(),
      ),
  };
  const core: Core = defineCore(declaration);
  return core as Operator<Shape, Config, Operands, Results>;
}

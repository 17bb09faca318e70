import { fifoLatency } from '@ip/blocks';
import { Refusal } from '@ip/common';
import { choice, ConfiguredCore, Core } from '@ip/core';
import type { AddressMap, Bench, CoreDeclaration, CoreFiles, ParamShape } from '@ip/core';
import type { Timing, Values } from '@ip/core';
import type { PortSpecs } from '@ip/hdl';
import { connect, extraQuietClocks } from './bench/connect.js';
import { layoutFigures } from './wrapper/figures.js';
import { planOf, type Plan } from './wrapper/plan.js';
import { ports, rtl } from './wrapper/top.js';

/** The core's own parameters, `bus`, and under a key that no parameter can have, the rest. */
export type AxiConfig = Values & { readonly $plan: Plan };

export type AxiCore<In, Out> = Core<ParamShape, AxiConfig, PortSpecs, In, Out>;
export type ConfiguredAxiCore<In, Out> = ConfiguredCore<ParamShape, AxiConfig, PortSpecs, In, Out>;

type Declaration<Config, In, Out> = CoreDeclaration<ParamShape, Config, PortSpecs, In, Out>;

const bus = choice(['axi'], { default: 'axi', doc: 'The ports are AXI4-Stream and AXI4-Lite' });

const own = ({ $plan }: AxiConfig): unknown => $plan.core.config;

function configOf(core: ConfiguredCore): AxiConfig {
  return { ...core.params, bus: 'axi', $plan: planOf(core) };
}

/** Inputs pass straight in, so only the FIFO of the first output adds to the latency. */
function timing({ core, streams }: Plan): Timing {
  const { buffer, delay = 0 } = streams.find(({ isInput }) => !isInput) ?? {};
  // A source that nothing sets off has no latency to add to.
  const isFreeRunning = core.timing.latency === 0 && streams.every(({ isInput }) => !isInput);
  const added = buffer === undefined || isFreeRunning ? 0 : delay + fifoLatency(buffer);
  return { ...core.timing, latency: core.timing.latency + added };
}

/** A word takes the whole width of AXI4-Lite, which spreads out the bytes of a narrow map. */
function widened(map: AddressMap, { buses }: Plan): AddressMap {
  const serving = buses.find(({ avalon }) => avalon.dataWidth === map.dataWidth);
  if (serving === undefined) return map;
  const { name, addressWidth, layout } = map;
  return { name, addressWidth, layout, dataWidth: serving.options.dataWidth };
}

function benchOf<In, Out>(
  bench: Bench<Values, unknown, PortSpecs, In, Out>,
): Bench<Values, AxiConfig, PortSpecs, In, Out> {
  return {
    connect: (h, dut, { $plan }) => connect(h, dut, $plan),
    quietClocks: (config) => bench.quietClocks(own(config)) + extraQuietClocks(config.$plan),
    domains: (config) => bench.domains?.(own(config)) ?? [],
    periods: (config) => bench.periods?.(own(config)) ?? {},
    codec: (config) => bench.codec(own(config)),
    stimulus: (config, random, effort) => bench.stimulus(own(config), random, effort),
    testbenchStimulus: (config, random, effort) =>
      bench.testbenchStimulus?.(own(config), random, effort) ??
      bench.stimulus(own(config), random, effort),
    wipe: bench.wipe && ((config) => bench.wipe!(own(config))),
    lines: (output, config) => bench.lines(output, own(config)),
    randomParams: (random) => bench.randomParams(random),
  };
}

function filesOf<In, Out>(files: CoreFiles<unknown, In, Out>): CoreFiles<AxiConfig, In, Out> {
  return {
    doc: files.doc,
    async open(sources) {
      const job = await files.open(sources);
      return {
        implied: job.implied,
        read: (config) => job.read(own(config)),
        write: (config, ...rest) => job.write(own(config), ...rest),
      };
    },
  };
}

function declare<In, Out>(inner: Declaration<unknown, In, Out>): Declaration<AxiConfig, In, Out> {
  const { id, family, summary, version, presets, parameterFormats } = inner;
  if ('bus' in inner.params) throw new Refusal(`${id} already has a parameter called bus`);
  const ownParams = (params: Values): Values =>
    Object.fromEntries(Object.entries(params).filter(([name]) => name !== 'bus'));

  return {
    ...{ id, family, summary, version, presets, parameterFormats },
    params: { ...inner.params, bus },
    derive: (params, isSet) =>
      configOf(new ConfiguredCore(inner, inner.derive(ownParams(params), isSet))),
    timing: ({ $plan }) => timing($plan),
    resources: (config) => inner.resources(own(config)),
    figures: ({ $plan }) => ({ ...$plan.core.figures, ...layoutFigures($plan) }),
    model: (config, options) => inner.model(own(config), options),
    domains: ({ $plan }) =>
      Object.fromEntries(Object.entries($plan.domains).map(([name, { pins }]) => [name, pins])),
    ports: ({ $plan }) => ports($plan),
    rtl: (m, io, { $plan }) => rtl(m, io, $plan),
    bench: benchOf(inner.bench),
    files: filesOf(inner.files),
    registerMaps: (config) =>
      (inner.registerMaps?.(own(config)) ?? []).map((map) => widened(map, config.$plan)),
    extraFiles: (config, name, lang) => inner.extraFiles?.(own(config), name, lang) ?? [],
  };
}

/** The core with AXI ports. It has the same parameters and presets, and one more: `bus`. */
export function axiCore<Shape extends ParamShape, Config, Ports extends PortSpecs, In, Out>(
  core: Core<Shape, Config, Ports, In, Out>,
): AxiCore<In, Out> {
  return new Core(declare(core.declaration as unknown as Declaration<unknown, In, Out>));
}

/** The same for a core whose parameters are settled. */
export function withAxi<Shape extends ParamShape, Config, Ports extends PortSpecs, In, Out>(
  core: ConfiguredCore<Shape, Config, Ports, In, Out>,
): ConfiguredAxiCore<In, Out> {
  const { declaration } = axiCore(new Core(core.declaration));
  return new ConfiguredCore(declaration, configOf(core));
}

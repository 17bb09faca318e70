import type { BlackBox } from '../graph/graph.js';
import type { Builder } from './builder.js';
import type { Inside, PortSpecs } from './ports.js';

/** The names and the reset style of a domain's pins. */
export interface DomainPorts {
  readonly clock: string;
  readonly reset?: {
    readonly name: string;
    readonly activeLow?: boolean;
    readonly async?: boolean;
  };
}

/**
 * A module's clock domains by name; the first is its default. An `inherited` one takes the reset
 * style and the enable of whatever it is connected to, and at the top has a synchronous,
 * active-high reset.
 */
export type DomainSpecs = Readonly<Record<string, DomainPorts | 'inherited'>>;

export interface ModuleDefinition<Params = void, Ports extends PortSpecs = PortSpecs> {
  readonly name: string;
  /** Becomes the comment above the Verilog module. */
  readonly doc?: string;
  /** By default, one inherited domain. */
  domains?(params: Params): DomainSpecs;
  ports(params: Params): Ports;
  rtl(m: Builder, io: Inside<Ports>, params: Params): void;
  /** See {@link defineBlackBox}. */
  blackBox?(params: Params): BlackBox;
}

export function defineModule<Params = void, Ports extends PortSpecs = PortSpecs>(
  definition: ModuleDefinition<Params, Ports>,
): ModuleDefinition<Params, Ports> {
  return definition;
}

export interface BlackBoxDefinition<Params, Ports extends PortSpecs> {
  /** Exactly the name of the Verilog module. */
  readonly name: string;
  /** Its Verilog parameters. */
  parameters?(params: Params): BlackBox['parameters'];
  domains(params: Params): Readonly<Record<string, DomainPorts>>;
  ports(params: Params): Ports;
  /** How it behaves, for the built-in simulator. No Verilog is written for it. */
  model(m: Builder, io: Inside<Ports>, params: Params): void;
}

/** A module that someone else supplies, such as a vendor's primitive. */
export function defineBlackBox<Params = void, Ports extends PortSpecs = PortSpecs>(
  box: BlackBoxDefinition<Params, Ports>,
): ModuleDefinition<Params, Ports> {
  return {
    name: box.name,
    domains: (params) => box.domains(params),
    ports: (params) => box.ports(params),
    rtl: (m, io, params) => box.model(m, io, params),
    blackBox: (params) => ({ parameters: box.parameters?.(params) ?? {} }),
  };
}

export function domainSpecsOf<Params>(
  definition: Pick<ModuleDefinition<Params>, 'domains'>,
  params: Params,
): DomainSpecs {
  return definition.domains?.(params) ?? { main: 'inherited' };
}

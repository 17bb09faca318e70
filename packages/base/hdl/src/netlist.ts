import type { CrossingKind } from './graph/graph.js';
import type { Operation } from './graph/operations.js';
import type { Site } from './graph/site.js';

/** A value of a flattened design: at least one bit wide, and computed once. */
export type Net = {
  /** Its index in `Netlist.nets`. */
  readonly id: number;
  readonly width: number;
  readonly args: readonly Net[];
} & (
  | Operation
  /** An input or a register: state, with no arguments. */
  | { readonly op: 'input' | 'reg' }
  /** The word at the address in its argument, or 0 past the end. */
  | { readonly op: 'read'; readonly memory: NetMemory }
);

export interface NamedNet {
  /** For a port, its name; otherwise the instances below the top and then the name, by dots. */
  readonly name: string;
  readonly net: Net;
  readonly signed: boolean;
}

export interface NetRegister {
  readonly name: string;
  readonly net: Net;
  readonly clock: string;
  /** Taken at each rising edge. It includes the enable and a synchronous reset. */
  readonly next: Net;
  /** While `active` is 1 the register holds `value`, with or without a clock edge. */
  readonly asyncReset: { readonly active: Net; readonly value: bigint } | undefined;
  /** Undefined for junk. */
  readonly initial: bigint | undefined;
  readonly crossing: CrossingKind | undefined;
}

/** A write past the end does nothing. Of two writes to one word, the later in the list wins. */
export interface NetWrite {
  readonly clock: string;
  readonly enable: Net;
  readonly address: Net;
  readonly data: Net;
}

export interface NetMemory {
  readonly name: string;
  readonly width: number;
  readonly depth: number;
  /** Padded with zeros; undefined for junk. */
  readonly initial: readonly bigint[] | undefined;
  readonly writes: readonly NetWrite[];
}

/** Broken if `fails` is 1 at a rising edge of its clock. */
export interface NetAssertion {
  readonly clock: string;
  readonly fails: Net;
  readonly message: string;
  /** The instance that holds it. */
  readonly path: string;
  readonly site: Site;
}

/** A design without hierarchy, wires or conditions: what a simulator needs. */
export interface Netlist {
  readonly name: string;
  readonly clocks: readonly string[];
  /** Each after its arguments. Some may feed nothing, or only a name in `signals`. */
  readonly nets: readonly Net[];
  /** Clocks are not among them; resets are. */
  readonly inputs: readonly NamedNet[];
  readonly resets: readonly { readonly name: string; readonly activeLow: boolean }[];
  readonly outputs: readonly NamedNet[];
  /** Every port, wire and register. */
  readonly signals: readonly NamedNet[];
  readonly registers: readonly NetRegister[];
  readonly memories: readonly NetMemory[];
  readonly assertions: readonly NetAssertion[];
}

import type { Operation } from './operations.js';
import type { Site } from './site.js';

interface NodeBase {
  readonly width: number;
  /** What the value follows within a clock cycle. */
  readonly args: readonly Node[];
  /** Constants belong to no module. */
  readonly owner: ModuleGraph | undefined;
}

export interface Declared {
  /** Legal in Verilog and VHDL, and unique in its module. */
  readonly name: string;
  readonly site: Site;
}

export type OperationNode = NodeBase & Operation;

/** A named value. Its one argument is its driver; only an input of the top has none. */
export interface WireNode extends NodeBase, Declared {
  readonly op: 'wire';
  /** A pin is the parent's side of an instance's port. */
  readonly role: 'wire' | 'input' | 'output' | 'inputPin' | 'outputPin';
  readonly signed: boolean;
}

/** The later of two updates wins; with none in force the register holds its value. */
export interface Update {
  readonly when: Node | undefined;
  readonly value: Node;
}

/**
 * Why a register may take a value from another clock.
 * - `level`: each bit stands alone, and comes straight from a register.
 * - `gray`: one bit changes at a time, straight from a register.
 * - `data`: a protocol holds the value steady while it is used.
 * - `reset`: its asynchronous reset is foreign, and it belongs to a reset synchronizer.
 */
export type CrossingKind = 'level' | 'gray' | 'data' | 'reset';

/** Synthesis attributes, written as `(* name = "value" *)`. */
export type Attributes = Readonly<Record<string, string | true>>;

export interface RegisterNode extends NodeBase, Declared {
  readonly op: 'reg';
  readonly signed: boolean;
  readonly clocking: Clocking;
  readonly updates: readonly Update[];
  /** A constant. */
  readonly resetValue: Node | undefined;
  /** The constant that it holds at power-up. */
  readonly initial: Node | undefined;
  readonly crossing: CrossingKind | undefined;
  readonly attributes: Attributes;
  /** Registers that were declared together share this, and so a Verilog process. */
  readonly group: object;
}

/** The word of a memory at the address in its one argument. */
export interface ReadNode extends NodeBase {
  readonly op: 'read';
  readonly memory: MemoryGraph;
  /** Set where reading a word while this clock writes it gives an unspecified value. */
  readonly collidesOn: string | undefined;
}

export type Node = OperationNode | WireNode | RegisterNode | ReadNode;

export interface Reset {
  readonly node: Node;
  readonly activeLow: boolean;
  readonly async: boolean;
}

/** A clock domain as one module sees it. */
export interface Clocking {
  /** The top's port that the clock comes from. Logic with one root is in one domain. */
  readonly root: string;
  readonly clock: Node;
  readonly reset: Reset | undefined;
  readonly enable: Node | undefined;
  /** A register's reset value is also its value at power-up. */
  readonly resetsAtPowerUp?: boolean;
}

export interface MemoryWrite {
  readonly clocking: Clocking;
  readonly enable: Node;
  readonly address: Node;
  readonly data: Node;
  /** The read register of a port that both reads and writes. */
  readonly readBack: RegisterNode | undefined;
  readonly site: Site;
}

export interface MemoryGraph extends Declared {
  readonly width: number;
  readonly depth: number;
  /** Contents at power-up; words past the end of the list are zero. */
  readonly initial: readonly bigint[] | undefined;
  readonly dualClock: boolean;
  readonly isExternal: boolean;
  readonly attributes: Attributes;
  readonly writes: readonly MemoryWrite[];
}

export interface Assertion {
  readonly clocking: Clocking;
  /** Already low during reset. */
  readonly fails: Node;
  readonly message: string;
  readonly site: Site;
}

/** What a bundle of ports is, as plain data for wrappers and for other tools' files. */
export interface BundleDescription {
  /** Such as `avalon-st`. Its package documents the roles and the properties. */
  readonly protocol: string;
  /** Whether this module starts the transfers, as a source or a master does. */
  readonly initiates: boolean;
  readonly properties: Readonly<Record<string, number | string | boolean>>;
}

/** A port's place in a bundle. */
export interface BundleMember {
  readonly bundle: string;
  readonly role: string;
  /** Left out by a port that joins a bundle which is declared apart from it. */
  readonly description?: BundleDescription;
}

export interface Port {
  readonly name: string;
  readonly direction: 'input' | 'output';
  readonly node: WireNode;
  readonly kind: 'clock' | 'reset' | 'data';
  /** For a reset. */
  readonly activeLow: boolean;
  /** The root of its clock; undefined for an asynchronous input. */
  readonly root: string | undefined;
  /** An inherited clock, reset or enable, which is left out where nothing uses it. */
  readonly optional: boolean;
  /** The parent's side, for a port of an instance. */
  readonly pin: Node | undefined;
  readonly member?: BundleMember;
}

/** A module that someone else supplies; its contents here are only a model for simulation. */
export interface BlackBox {
  readonly parameters: Readonly<Record<string, number | string>>;
}

/** One instance of a module. Identical ones are merged when Verilog is written. */
export interface ModuleGraph {
  readonly definitionName: string;
  readonly instanceName: string;
  /** Instance names from the top down, joined by dots. */
  readonly path: string;
  readonly doc: string | undefined;
  readonly blackBox: BlackBox | undefined;
  readonly ports: readonly Port[];
  readonly wires: readonly WireNode[];
  readonly registers: readonly RegisterNode[];
  readonly memories: readonly MemoryGraph[];
  readonly assertions: readonly Assertion[];
  readonly instances: readonly ModuleGraph[];
}

/** A register or memory at which a value passes from one clock to another. */
export interface Crossing {
  readonly kind: CrossingKind | 'memory';
  readonly path: string;
  readonly from: readonly string[];
  readonly to: string;
}

/** An elaborated design that has passed every check. */
export interface Design {
  readonly top: ModuleGraph;
  readonly crossings: readonly Crossing[];
}

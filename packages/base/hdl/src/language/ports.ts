import type { BundleMember } from '../graph/graph.js';
import type { Builder } from './builder.js';
import type { Signal, Type } from './signal.js';
import type { Wire } from './wires.js';

/** A run of a port's bits that has a meaning of its own. */
export interface PortPart {
  readonly name: string;
  readonly width: number;
  /** Its role in the port's bundle. With none it is a plain pin, unrelated to the beats. */
  readonly role?: string;
  readonly delay?: number;
}

/** A port's place in a bundle, with what a bus wrapper needs to know beyond its role. */
export interface Membership extends BundleMember {
  /** For an output: it shows a beat's value this many clocks after that beat. */
  readonly delay?: number;
  /** What it packs, from the low end. */
  readonly parts?: readonly PortPart[];
}

/** Declares ports. Inside a module an output can be set; on an instance, an input can. */
export interface PortDeclarer {
  /** A port on which this side reads. */
  incoming<S extends Signal>(name: string, type: Type<S>, member?: Membership): S;
  /** A port that this side drives. */
  outgoing<S extends Signal>(name: string, type: Type<S>, member?: Membership): Wire<S>;
  /** A builder on this side, in the ports' domain, for a handle that needs logic of its own. */
  builder(): Builder;
}

/** One port or a bundle of them, with the handle that each side of the boundary gets. */
export interface PortSpec<Inside = unknown, Outside = unknown> {
  /** The module's domain that it belongs to: by default the first, or null for none. */
  readonly domain?: string | null;
  inside(ports: PortDeclarer, name: string): Inside;
  outside(ports: PortDeclarer, name: string): Outside;
}

/** A module's ports by name. An undefined one is left out. */
export type PortSpecs = Readonly<Record<string, PortSpec | undefined>>;

type InsideOf<P> = P extends PortSpec<infer I, unknown> ? I : undefined;
type OutsideOf<P> = P extends PortSpec<unknown, infer O> ? O : undefined;

/** The ports as the module itself sees them. */
export type Inside<P extends PortSpecs> = { readonly [K in keyof P]: InsideOf<P[K]> };
/** The ports as the module's parent sees them. */
export type Outside<P extends PortSpecs> = { readonly [K in keyof P]: OutsideOf<P[K]> };

export function input<S extends Signal>(type: Type<S>): PortSpec<S, Wire<S>> {
  return {
    inside: (ports, name) => ports.incoming(name, type),
    outside: (ports, name) => ports.outgoing(name, type),
  };
}

export function output<S extends Signal>(type: Type<S>): PortSpec<Wire<S>, S> {
  return flipped(input(type));
}

/** The same ports in the opposite directions. */
export function flipped<I, O>(spec: PortSpec<I, O>): PortSpec<O, I> {
  return {
    domain: spec.domain,
    inside: (ports, name) => spec.outside(ports, name),
    outside: (ports, name) => spec.inside(ports, name),
  };
}

/** Puts ports in one of the module's domains or, with null, marks inputs as asynchronous. */
export function inDomain<I, O>(domain: string | null, spec: PortSpec<I, O>): PortSpec<I, O> {
  return { ...flipped(flipped(spec)), domain };
}

/** Gives a lone port a role in one of the module's bundles. It keeps its own name and handle. */
export function inBundle<I, O>(member: Membership, spec: PortSpec<I, O>): PortSpec<I, O> {
  const joining = (ports: PortDeclarer): PortDeclarer => ({
    incoming: (name, type) => ports.incoming(name, type, member),
    outgoing: (name, type) => ports.outgoing(name, type, member),
    builder: () => ports.builder(),
  });
  return {
    domain: spec.domain,
    inside: (ports, name) => spec.inside(joining(ports), name),
    outside: (ports, name) => spec.outside(joining(ports), name),
  };
}

/** Ports that go together, named `bundle_member`. */
export function bundle<P extends PortSpecs>(members: P): PortSpec<Inside<P>, Outside<P>> {
  const side =
    <Handles>(which: 'inside' | 'outside') =>
    (ports: PortDeclarer, name: string): Handles => {
      const handles = Object.entries(members).map(([member, spec]) => [
        member,
        spec?.[which](ports, `${name}_${member}`),
      ]);
      return Object.fromEntries(handles) as Handles;
    };
  return { inside: side<Inside<P>>('inside'), outside: side<Outside<P>>('outside') };
}

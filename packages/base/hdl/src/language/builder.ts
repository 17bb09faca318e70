import { suggestion } from '@ip/common';
import type { Fault } from '../graph/site.js';
import { enumOf, type Enum, type FieldTypes, type Fields } from './aggregates.js';
import { addAssertion } from './assertions.js';
import { declareDomains, declarePins, declarePorts, type Parent } from './boundary.js';
import { switchOn, WhenChain, type Cases } from './conditions.js';
import { domainSpecsOf, type ModuleDefinition } from './definition.js';
import type { Domain } from './domain.js';
import { currentDraft, expressionFault, ModuleDraft, withDraft } from './draft.js';
import { Memory, type MemoryOptions } from './memory.js';
import { local } from './nodes.js';
import type { Outside, PortSpecs } from './ports.js';
import { declareRegister, reg, type Reg, type RegOptions, type RegSpec } from './registers.js';
import { typeOf, type Bool, type Signal, type Type, type Value } from './signal.js';
import { driveWires, settable, wireNode, type Wire } from './wires.js';

function mapValues<From, To>(
  object: Readonly<Record<string, From>>,
  change: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, item]) => [key, change(item, key)]));
}

/** Declares the contents of a module, in one clock domain and under one name prefix. */
export class Builder {
  /** Registers declared one by one in a scope share a Verilog process. */
  private readonly group = {};

  constructor(
    private readonly domains: ReadonlyMap<string, Domain>,
    private readonly defaultDomain: Domain | undefined,
    private readonly prefix = '',
  ) {}

  get domain(): Domain {
    if (this.defaultDomain !== undefined) return this.defaultDomain;
    throw new Error(`${currentDraft().path} has no clock domain`);
  }

  /** A builder for another domain: one of the module's own by name, or a derived one. */
  in(domain: Domain | string): Builder {
    if (typeof domain !== 'string') return new Builder(this.domains, domain, this.prefix);
    const found = this.domains.get(domain);
    if (found !== undefined) return this.in(found);
    throw new Error(`no domain ${domain}; ${suggestion(domain, [...this.domains.keys()])}`);
  }

  /** A builder whose names start with `name_`. */
  scope(name: string): Builder {
    return new Builder(this.domains, this.defaultDomain, `${this.prefix}${name}_`);
  }

  /** Registers, named by their keys. */
  regs<F extends Fields>(specs: { [K in keyof F]: RegSpec<F[K]> }): { [K in keyof F]: Reg<F[K]> } {
    const group = {};
    const declared = mapValues<RegSpec<Signal>, Signal>(specs, (spec, name) =>
      declareRegister(this.prefix + name, spec, this.domain.clocking, group),
    );
    return declared as { [K in keyof F]: Reg<F[K]> };
  }

  /** One register, for where its name is computed. */
  reg<S extends Signal>(name: string, type: Type<S>, options?: NoInfer<RegOptions<S>>): Reg<S> {
    const spec = reg(type, options);
    return declareRegister(this.prefix + name, spec, this.domain.clocking, this.group);
  }

  /** `value`, one clock later. Under `when`, it loads only while the condition holds. */
  delay<S extends Signal>(name: string, value: S, options?: NoInfer<RegOptions<S>>): S {
    const register = this.reg(name, typeOf(value), options);
    register.next(value);
    return register;
  }

  /** Wires, named by their keys, for values that are used before they can be written down. */
  wires<F extends Fields>(types: FieldTypes<F>): { [K in keyof F]: Wire<F[K]> } {
    const declared = mapValues<Type, Signal>(types, (type, name) => this.wire(name, type));
    return declared as { [K in keyof F]: Wire<F[K]> };
  }

  wire<S extends Signal>(name: string, type: Type<S>): Wire<S> {
    return settable(wireNode(this.takeName(name), type, 'wire'), type);
  }

  /** The same values, named by their keys in Verilog and in waveforms. */
  named<F extends Fields>(signals: F): F {
    return mapValues(signals, (signal, name) => this.name(name, signal)) as F;
  }

  name<S extends Signal>(name: string, signal: S): S {
    // A constant stays bare, so that the logic that it feeds can still fold away.
    if (signal.node.op === 'const') return signal;
    const node = wireNode(this.takeName(name), signal.type, 'wire', local(signal.node));
    return typeOf(signal).signalOf(node);
  }

  memory<S extends Signal>(name: string, options: MemoryOptions<S>): Memory<S> {
    return new Memory(this.prefix + name, options, this.domain);
  }

  /** Makes the assignments, memory accesses and assertions in `body` depend on `condition`. */
  when(condition: Value<Bool>, body: () => void): WhenChain {
    return new WhenChain().elseWhen(condition, body);
  }

  switch<S extends Signal>(subject: S, cases: Cases<S>, otherwise?: () => void): void {
    switchOn(subject, cases, otherwise);
  }

  /** The state register of a machine, which resets to the first state. Use it with `switch`. */
  fsm<const N extends string>(name: string, states: readonly [N, ...N[]]): Reg<Enum<N>> {
    return this.reg(name, enumOf(...states), { reset: states[0] });
  }

  /** Fails the simulation at a clock edge where `holds` is low, outside reset. */
  assert(holds: Bool, message: string): void {
    addAssertion(this.domain, holds, message);
  }

  /** A module inside this one. Its domains run on this builder's, unless `domains` says not. */
  instance<Params, Ports extends PortSpecs>(
    name: string,
    definition: ModuleDefinition<Params, Ports>,
    params: Params,
    domains: Readonly<Record<string, Domain>> = {},
  ): Outside<Ports> {
    const known = Object.keys(domainSpecsOf(definition, params));
    for (const given of Object.keys(domains).filter((key) => !known.includes(key))) {
      expressionFault(`${definition.name} has no domain ${given}; ${suggestion(given, known)}`);
    }

    const draft = currentDraft();
    const parent: Parent = { draft, domainFor: (key) => domains[key] ?? this.domain };
    const child = buildModule(definition, params, this.takeName(name), draft.faults, parent);
    draft.instances.push(child);
    return declarePins(definition.ports(params), child, (key) =>
      this.in(parent.domainFor(key ?? known[0] ?? '')).scope(name),
    );
  }

  private takeName(name: string): string {
    return currentDraft().takeName(this.prefix + name);
  }
}

export function buildModule<Params, Ports extends PortSpecs>(
  definition: ModuleDefinition<Params, Ports>,
  params: Params,
  name: string,
  faults: Fault[],
  parent?: Parent,
): ModuleDraft {
  const path = parent === undefined ? name : `${parent.draft.path}.${name}`;
  const blackBox = definition.blackBox?.(params);
  const draft = new ModuleDraft(definition.name, name, path, definition.doc, blackBox, faults);

  withDraft(draft, () => {
    const domains = declareDomains(domainSpecsOf(definition, params), parent);
    const [firstDomain] = domains.values();
    const m = new Builder(domains, firstDomain);
    definition.rtl(m, declarePorts(definition.ports(params), domains, m), params);
    driveWires(draft);
  });
  return draft;
}

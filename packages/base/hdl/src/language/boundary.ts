import type { Clocking, Node, Port, WireNode } from '../graph/graph.js';
import { nameProblem } from '../graph/names.js';
import type { Builder } from './builder.js';
import type { DomainPorts, DomainSpecs } from './definition.js';
import { Domain } from './domain.js';
import { currentDraft, fault, withDraft, type ModuleDraft } from './draft.js';
import * as nodes from './nodes.js';
import type { Inside, Outside, PortDeclarer, PortSpec, PortSpecs } from './ports.js';
import { bool, type Type } from './signal.js';
import { reader, settable, wireNode } from './wires.js';

/** The module around an instance, and the domain that it offers for each of the instance's. */
export interface Parent {
  readonly draft: ModuleDraft;
  domainFor(name: string): Domain;
}

type PortDetails = Pick<Port, 'direction' | 'root'> & Partial<Port>;

function addPort(name: string, type: Type, details: PortDetails): WireNode {
  const draft = currentDraft();
  const problem = nameProblem(name) ?? (draft.names.reserve(name) ? undefined : 'is used twice');
  if (problem !== undefined) fault(`port ${name} of ${draft.path} ${problem}`);

  const node = wireNode(name, type, details.direction, details.pin);
  const defaults = { kind: 'data', activeLow: false, optional: false, pin: undefined } as const;
  if (type.width > 0) draft.ports.push({ name, node, ...defaults, ...details });
  return node;
}

function inheritedPorts(prefix: string, outer: Clocking | undefined): DomainPorts {
  const clock = `${prefix}clk`;
  if (outer === undefined) return { clock, reset: { name: `${prefix}reset` } };
  if (outer.reset === undefined) return { clock };
  const { activeLow, async } = outer.reset;
  return { clock, reset: { name: `${prefix}reset${activeLow ? '_n' : ''}`, activeLow, async } };
}

function declareDomain(
  name: string,
  spec: DomainSpecs[string],
  prefix: string,
  parent: Parent | undefined,
): Domain {
  const outer = parent?.domainFor(name);
  const pins = spec === 'inherited' ? inheritedPorts(prefix, outer?.clocking) : spec;
  const root = outer?.clocking.root ?? pins.clock;
  const optional = spec === 'inherited' && parent !== undefined;
  const { activeLow = false, async = false } = pins.reset ?? {};

  const addPin = (port: string, kind: Port['kind'], drive: (from: Domain) => Node): Node => {
    const pin = parent && withDraft(parent.draft, () => nodes.local(drive(outer!)));
    const details = { kind, root, optional, pin, activeLow: activeLow && kind === 'reset' };
    return addPort(port, bool, { direction: 'input', ...details });
  };

  const clock = addPin(pins.clock, 'clock', (from) => from.clocking.clock);
  const resetLevel = (from: Domain): Node => (activeLow ? from.inReset.not() : from.inReset).node;
  const reset = pins.reset && {
    node: addPin(pins.reset.name, 'reset', resetLevel),
    activeLow,
    async,
  };

  const resetsAtPowerUp = spec === 'inherited' && outer?.clocking.resetsAtPowerUp === true;
  if (outer?.clocking.enable === undefined) {
    return new Domain({ root, clock, reset, enable: undefined, resetsAtPowerUp });
  }
  if (spec !== 'inherited') {
    fault(`${currentDraft().path} names its own clock pins, and so cannot take a clock enable`);
  }
  const enable = addPin(`${prefix}clk_en`, 'data', (from) => from.enabled.node);
  return new Domain({ root, clock, reset, enable, resetsAtPowerUp });
}

/** Declares the clock, reset and enable ports of the current module. */
export function declareDomains(
  specs: DomainSpecs,
  parent: Parent | undefined,
): Map<string, Domain> {
  const entries = Object.entries(specs);
  return new Map(
    entries.map(([name, spec]) => {
      const prefix = entries.length > 1 ? `${name}_` : '';
      return [name, declareDomain(name, spec, prefix, parent)];
    }),
  );
}

/** Declares the other ports of the current module. */
export function declarePorts<P extends PortSpecs>(
  specs: P,
  domains: ReadonlyMap<string, Domain>,
  m: Builder,
): Inside<P> {
  const [firstDomain] = domains.keys();
  const handles = Object.entries(specs).map(([key, spec]) => {
    const domain = spec?.domain === undefined ? firstDomain : spec.domain;
    const root = domains.get(domain ?? '')?.clocking.root;
    if (typeof domain === 'string' && root === undefined) {
      fault(`port ${key} of ${currentDraft().path} is in ${domain}, which is not a domain of it`);
    }
    const declarer: PortDeclarer = {
      incoming: (name, type, member) =>
        reader(addPort(name, type, { direction: 'input', root, member }), type),
      outgoing: (name, type, member) =>
        settable(addPort(name, type, { direction: 'output', root, member }), type),
      builder: () => (typeof domain === 'string' ? m.in(domain) : m),
    };
    return [key, spec?.inside(declarer, key)];
  });
  return Object.fromEntries(handles) as Inside<P>;
}

/** Gives the current module a pin for each port of its finished instance. */
export function declarePins<P extends PortSpecs>(
  specs: P,
  child: ModuleDraft,
  builderFor: (domain: PortSpec['domain']) => Builder,
): Outside<P> {
  const indexes = new Map(child.ports.map((port, index) => [port.name, index]));

  const addPin = (name: string, type: Type, role: 'inputPin' | 'outputPin'): WireNode => {
    const pin = wireNode(currentDraft().takeName(`${child.instanceName}_${name}`), type, role);
    const index = indexes.get(name);
    if (index === undefined) return pin;

    const port = child.ports[index]!;
    child.ports[index] = { ...port, pin };
    const [driven, driver] = role === 'inputPin' ? [port.node, pin] : [pin, port.node];
    (driven.args as Node[]).push(driver);
    return pin;
  };

  const declarerFor = ({ domain }: PortSpec): PortDeclarer => ({
    incoming: (name, type) => reader(addPin(name, type, 'outputPin'), type),
    outgoing: (name, type) => settable(addPin(name, type, 'inputPin'), type),
    builder: () => builderFor(domain),
  });
  const handles = Object.entries(specs).map(([key, spec]) => [
    key,
    spec?.outside(declarerFor(spec), key),
  ]);
  return Object.fromEntries(handles) as Outside<P>;
}

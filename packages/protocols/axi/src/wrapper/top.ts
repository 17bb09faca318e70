import {
  allOf,
  anyOf,
  bool,
  domainSpecsOf,
  inBundle,
  inDomain,
  input,
  output,
  uint,
} from '@ip/hdl';
import type { Bool, Builder, Inside, PortSpec, PortSpecs, Signal, Type, Wire } from '@ip/hdl';
import { axiLiteSlave, type AxiLiteSlave } from '../lite/ports.js';
import { axiStreamSink, axiStreamSource } from '../stream/ports.js';
import type { AxiStreamReceiver, AxiStreamSender } from '../stream/ports.js';
import { wrapInput } from './inputs.js';
import { mapSpecs, Pins, type Piece } from './lines.js';
import { wrapLoad } from './loads.js';
import { wrapOutput } from './outputs.js';
import type { Plan } from './plan.js';
import { wrapBus } from './registers.js';
import { isOverAfter } from './timer.js';

const isWhole = ({ line, name }: Piece): boolean => name === line.name;

export const typeOfPin = (pin: Piece): Type => (isWhole(pin) ? pin.line.type : uint(pin.width));

function pinSpec(pin: Piece): PortSpec {
  const { isInput, member, domain } = pin.line;
  const port: PortSpec = isInput ? input(typeOfPin(pin)) : output(typeOfPin(pin));
  return inDomain(domain, member !== undefined && isWhole(pin) ? inBundle(member, port) : port);
}

export function ports({ streams, buses, pins }: Plan): PortSpecs {
  const specs = new Map<string, PortSpec>();
  for (const { name, domain, isInput, options } of streams) {
    const stream: PortSpec = isInput ? axiStreamSink(options) : axiStreamSource(options);
    specs.set(name, inDomain(domain, stream));
  }
  for (const bus of buses) specs.set(bus.name, inDomain(bus.domain, axiLiteSlave(bus.options)));
  for (const pin of pins) specs.set(pin.name, pinSpec(pin));
  return Object.fromEntries(specs);
}

/** The core as an instance whose handles are its bare pins. */
function instantiate(m: Builder, { core, lines }: Plan): Pins {
  const module = core.module('core');
  const inner = mapSpecs(module.ports(), (spec) => ({ ...spec, outside: () => undefined }));
  const signals = new Map<string, Signal>();
  const bare: PortSpec = {
    inside: () => undefined,
    outside(ports) {
      for (const { name, type, isInput } of lines) {
        signals.set(name, isInput ? ports.outgoing(name, type) : ports.incoming(name, type));
      }
    },
  };
  const domains = Object.keys(domainSpecsOf(module, undefined)).map(
    (name) => [name, m.in(name).domain] as const,
  );
  // No port can have this key, as it is not a legal name.
  const definition = { ...module, ports: () => ({ ...inner, $pins: bare }) };
  m.instance('core', definition, undefined, Object.fromEntries(domains));
  return new Pins(signals);
}

/** The clocks that a core with no reset is given to run empty. */
export function flushClocks({ core }: Plan): number {
  const { latency, throughput } = core.timing;
  return latency + 2 * throughput.clocks;
}

function wakeUp(m: Builder, plan: Plan, domain: string): Bool {
  const isCarried = plan.streams.some(({ valid, isInput }) => !isInput && valid !== undefined);
  if (plan.domains[domain]!.resetsCore || !isCarried) {
    return m.delay('is_awake', bool.of(true), { reset: false });
  }
  // Results from before the reset are still to come, and the core runs while the wrapper is reset.
  const never = { restart: bool.of(false), fromReset: true };
  const isEmpty = isOverAfter(m, 'flush', flushClocks(plan), never);
  return m.name('is_awake', isEmpty.and(m.domain.inReset.not()));
}

function wrapStreams(
  m: Builder,
  plan: Plan,
  domain: string,
  io: Inside<PortSpecs>,
  pins: Pins,
): void {
  const streams = plan.streams.filter((stream) => stream.domain === domain);
  if (streams.length === 0) return;
  const receiver = (name: string): AxiStreamReceiver => io[name] as AxiStreamReceiver;
  const loads = streams.filter(({ protocol }) => protocol === 'load');
  const inputs = streams.filter((stream) => stream.isInput && !loads.includes(stream));
  const outputs = streams.filter(({ isInput }) => !isInput);

  const isAwake = wakeUp(m, plan, domain);
  const enters = anyOf(inputs.map(({ name }) => receiver(name).fire));
  const context = { pins, isAwake, enters };
  const mayGoOn = [
    ...outputs.map((stream) =>
      wrapOutput(m.scope(stream.name), stream, io[stream.name] as AxiStreamSender, context),
    ),
    ...loads.map((load) => wrapLoad(m.scope(load.name), load, receiver(load.name), context)),
  ];

  const isOpen = m.name('is_open', allOf([isAwake, ...mayGoOn]));
  const { timing } = plan.core;
  for (const stream of inputs) {
    wrapInput(m.scope(stream.name), stream, receiver(stream.name), { pins, isOpen, timing });
  }
}

export function rtl(m: Builder, io: Inside<PortSpecs>, plan: Plan): void {
  const pins = instantiate(m, plan);
  for (const domain of Object.keys(plan.domains)) wrapStreams(m.in(domain), plan, domain, io, pins);
  for (const bus of plan.buses) wrapBus(m.in(bus.domain), bus, io[bus.name] as AxiLiteSlave, pins);
  for (const pin of plan.pins) {
    const port = io[pin.name] as Wire<Signal>;
    if (pin.line.isInput) pins.write(pin, port);
    else port.set(pins.read(pin).as(port.type));
  }
  pins.finish();
}

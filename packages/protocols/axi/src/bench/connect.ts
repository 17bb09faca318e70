import type { Harness } from '@ip/bench';
import { suggestion } from '@ip/common';
import type { Wrapper } from '@ip/core';
import { allOf, anyOf, bool } from '@ip/hdl';
import type { Bool, Builder, Outside, PortDeclarer, PortSpecs, Signal, Type, Wire } from '@ip/hdl';
import type { AxiLiteMaster } from '../lite/ports.js';
import type { AxiStreamLink, AxiStreamReceiver, AxiStreamSender } from '../stream/ports.js';
import { Pins } from '../wrapper/lines.js';
import type { Plan } from '../wrapper/plan.js';
import { flushClocks } from '../wrapper/top.js';
import type { Bridge } from './bridge.js';
import { inputBridge, loadBridge } from './inputs.js';
import { outputBridge } from './outputs.js';
import { busBridge } from './registers.js';

/** The longest that the wrapper itself works with no beat moving. */
export function extraQuietClocks(plan: Plan): number {
  const waits = plan.streams.map(
    ({ properties, delay }) =>
      Number(properties.settleClocks ?? 0) + Number(properties.gaplessWords ?? 0) + delay,
  );
  const busWaits = plan.buses.map(({ avalon }) => avalon.readWait + avalon.writeWait + 64);
  const flushes = Object.values(plan.domains).some(({ resetsCore }) => !resetsCore);
  return 16 + Math.max(0, ...waits, ...busWaits) + (flushes ? flushClocks(plan) : 0);
}

/** The core's own handles, on wires that stand for its pins. */
function standIns(h: Harness, { core }: Plan): { handles: Record<string, unknown>; pins: Pins } {
  const signals = new Map<string, Signal>();
  const declare = <S extends Signal>(name: string, type: Type<S>): Wire<S> => {
    const wire = h.m.wire(`core_${name}`, type);
    signals.set(name, wire);
    return wire;
  };
  const handles = Object.entries(core.module().ports()).map(([key, spec]) => {
    const m = typeof spec?.domain === 'string' ? h.m.in(spec.domain) : h.m;
    const builder = (): Builder => m.scope('core');
    const declarer: PortDeclarer = { incoming: declare, outgoing: declare, builder };
    return [key, spec?.outside(declarer, key)] as const;
  });
  return { handles: Object.fromEntries(handles), pins: new Pins(signals) };
}

function bridgesOf(
  h: Harness,
  dut: Outside<PortSpecs>,
  plan: Plan,
  { handles, pins }: ReturnType<typeof standIns>,
): Map<string, Bridge> {
  const bridges = new Map<string, Bridge>();
  for (const stream of plan.streams) {
    const [near, port] = [h.in(stream.domain), dut[stream.name]];
    if (stream.isInput) {
      const bridge = stream.protocol === 'load' ? loadBridge : inputBridge;
      bridges.set(stream.bundle, bridge(near, stream, port as AxiStreamSender, pins));
      continue;
    }
    const inputs = plan.streams.filter(
      ({ isInput, domain }) => isInput && domain === stream.domain,
    );
    const enters = anyOf(inputs.map(({ name }) => (dut[name] as AxiStreamLink).fire));
    const intake = { enters, drainClocks: flushClocks(plan) + 8 };
    bridges.set(
      stream.bundle,
      outputBridge(near, stream, port as AxiStreamReceiver, { pins, intake }),
    );
  }
  for (const bus of plan.buses) {
    const side = { pins, hasHandle: bus.bundle in handles };
    bridges.set(bus.bundle, busBridge(h.in(bus.domain), bus, dut[bus.name] as AxiLiteMaster, side));
  }
  return bridges;
}

function wrapperOf(
  plan: Plan,
  bridges: ReadonlyMap<string, Bridge>,
  offers: Map<string, Bool>,
): Wrapper {
  const partOf = <K extends keyof Bridge>(bundle: string, key: K): NonNullable<Bridge[K]> => {
    const part = bridges.get(bundle)?.[key];
    if (part !== undefined) return part;
    const able = [...bridges.keys()].filter((name) => bridges.get(name)![key] !== undefined);
    throw new Error(`the wrapper has no such bundle as ${bundle}; ${suggestion(bundle, able)}`);
  };
  return {
    send(bundle, valid) {
      offers.set(bundle, valid);
      return valid.and(partOf(bundle, 'accepts'));
    },
    received: (bundle) => partOf(bundle, 'fire'),
    entering: (bundle) => partOf(bundle, 'entry'),
    isBusy: (domain = Object.keys(plan.domains)[0]) =>
      anyOf(
        [...bridges.values()].flatMap((at) => (at.domain === domain && at.isBusy ? at.isBusy : [])),
      ),
  };
}

/** The harness, but that a mark of the input goes to `onInput`: that beat has yet to enter. */
function withMarksDiverted(h: Harness, onInput: (moves: Bool) => void): Harness {
  const diverted = Object.create(h) as Harness;
  diverted.in = (domain) => withMarksDiverted(h.in(domain), onInput);
  diverted.mark = (event, moves) => (event === 'input' ? onInput(moves) : h.mark(event, moves));
  return diverted;
}

function isInTurn(plan: Plan, bridges: ReadonlyMap<string, Bridge>, bundle: string): Bool {
  const own = plan.streams.find((stream) => stream.bundle === bundle);
  const rivals = plan.streams.filter(
    (other) =>
      other !== own &&
      other.isInput &&
      other.domain === own?.domain &&
      [own, other].some(({ protocol }) => protocol === 'load'),
  );
  return allOf(rivals.map((rival) => bridges.get(rival.bundle)!.isBusy!.not()));
}

/** Connects the core's own bench to the wrapper's pins. */
export function connect(h: Harness, dut: Outside<PortSpecs>, plan: Plan): void {
  const { handles, pins } = standIns(h, plan);
  const { declaration, config } = plan.core;
  const carrier = declaration.bench.keepsPace === true ? h.withoutStalls() : h;
  const bridges = bridgesOf(carrier, dut, plan, { handles, pins });
  for (const [bundle, bridge] of bridges) {
    if (bridge.adapt && bundle in handles) handles[bundle] = bridge.adapt(handles[bundle]);
  }
  for (const pin of plan.pins) {
    const port = dut[pin.name] as Wire<Signal>;
    if (pin.line.isInput) port.set(pins.read(pin).as(port.type));
    else pins.write(pin, port);
  }

  const offers = new Map<string, Bool>();
  let marked = bool.of(false);
  const near = withMarksDiverted(h, (moves) => (marked = moves));
  declaration.bench.connect(near, handles, config, wrapperOf(plan, bridges, offers));

  // Latency is measured from the first input stream; with none, from what the bench marked.
  const first = plan.streams.find(({ isInput, protocol }) => isInput && protocol !== 'load');
  let entered = marked;
  for (const [bundle, bridge] of bridges) {
    const isFirst = bundle === first?.bundle;
    const enters = bridge.finish({
      offered: offers.get(bundle),
      marked: isFirst ? marked : bool.of(false),
      isInTurn: isInTurn(plan, bridges, bundle),
    });
    if (isFirst) entered = enters!;
  }
  h.mark('input', entered);
  pins.finish();
}

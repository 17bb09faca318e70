import { connectAtlantic, type AtlanticPort } from '@ip/atlantic';
import { Refusal } from '@ip/common';
import { defineModule, inDomain, output, uint } from '@ip/hdl';
import type {
  Builder,
  DomainPorts,
  ModuleDefinition,
  Outside,
  PortSpec,
  UInt,
  Wire,
} from '@ip/hdl';
import { pinsOf } from './bus.js';
import { posphyModule } from './rtl/instance.js';
import { busPorts, type Pins } from './rtl/pins.js';
import { releaseOwnResets, sinksOf, type Ports } from './rtl/ports.js';
import { isBus, type Structure } from './structure.js';

/** Brings an instance's POS-PHY pins out to its parent's. */
export function exposePins(inner: Pins, outer: Pins): void {
  for (const { line, from } of pinsOf(inner.bus)) {
    const [sender, receiver] = from === inner.bus.layer ? [inner, outer] : [outer, inner];
    receiver.drive({ [line]: sender.value(line) });
  }
}

export interface BridgeParams {
  /** The `config` of a sink whose B ports are Atlantic masters with no FIFO. */
  readonly from: Structure;
  /** That of a source whose B ports are Atlantic slaves on clocks of their own. */
  readonly to: Structure;
}

export type BridgePorts = Record<'from' | 'to', PortSpec<Pins, Pins>> &
  Record<'faults', PortSpec<Wire<UInt>, UInt>>;

function checkBridge({ from, to }: BridgeParams): void {
  const refuse = (rule: string): never => {
    throw new Refusal(`a multi-PHY bridge needs ${rule}`);
  };
  if (from.a.direction !== 'sink' || to.a.direction !== 'source') refuse('a sink and a source');
  if (from.paths.length !== to.paths.length) refuse('as many channels on each side');
  if (from.paths.some(({ fifo }) => fifo !== undefined)) refuse('bClocking none on its sink');
  if (to.paths.some(({ b, domain }) => isBus(b) || domain === 'a')) {
    refuse('Atlantic B ports with bClock on its source');
  }
}

function clockPins(side: string): DomainPorts {
  return { clock: `${side}_clk`, reset: { name: `${side}_reset_n`, activeLow: true, async: true } };
}

/** A bit for each channel, high for a clock on any fault of either instance. */
function faultsOf(m: Builder, ends: readonly (readonly [Structure, Outside<Ports>])[]): UInt {
  const { length } = ends[0]![0].paths;
  const pulses = ends.flatMap(([structure, ports]) =>
    sinksOf(structure).flatMap(({ name, faults }, index) =>
      faults.map((fault) => ports[`${name}_${fault}`]!.shl(index).extend(length)),
    ),
  );
  return m.name(
    'any_fault',
    pulses.reduce((all, pulse) => all.or(pulse)),
  );
}

/** Joins two multi-PHY buses of either level, on unrelated clocks, with one FIFO for each channel. */
export const multiPhyBridge: ModuleDefinition<BridgeParams, BridgePorts> = defineModule({
  name: 'multi_phy_bridge',
  doc: 'Two POS-PHY interfaces, joined channel by channel through Atlantic.',
  domains: () => ({ from: clockPins('from'), to: clockPins('to') }),
  ports: ({ from, to }: BridgeParams): BridgePorts => ({
    from: busPorts(from.a),
    to: inDomain('to', busPorts(to.a)),
    faults: output(uint(from.paths.length)),
  }),
  rtl(m, io, params) {
    checkBridge(params);
    const sink = m.instance('sink', posphyModule, params.from);
    const source = m.instance('source', posphyModule, params.to, { a: m.in('to').domain });
    releaseOwnResets(sink, params.from);
    releaseOwnResets(source, params.to);
    exposePins(sink.a, io.from);
    exposePins(source.a, io.to);
    params.from.paths.forEach((_, index) => {
      const name = `b${index + 1}` as const;
      connectAtlantic(sink[name] as AtlanticPort, source[name] as AtlanticPort);
    });
    io.faults.set(
      faultsOf(m, [
        [params.from, sink],
        [params.to, source],
      ]),
    );
  },
});

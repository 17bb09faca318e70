import type { Bit, Cell, NetlistModule } from './yosys.js';

const clockPin = /^(C|[RW]CLKN?)$/;

const isNet = (bit: Bit): boolean => typeof bit === 'number';

/** The nets that clock the flip-flops and RAMs of a mapped iCE40 design. */
export function clockNets(core: NetlistModule): Set<Bit> {
  const clocks = Object.values(core.cells)
    .flatMap(({ connections }) => Object.entries(connections))
    .flatMap(([pin, bits]) => (clockPin.test(pin) ? bits : []));
  return new Set(clocks.filter(isNet));
}

/** The clock that samples or launches a pin; none on a LUT or a carry. */
function clockOfPin({ connections }: Cell, pin: string): Bit | undefined {
  const { C, RCLK, RCLKN, WCLK, WCLKN } = connections;
  const ramClock = pin.startsWith('R') ? (RCLK ?? RCLKN) : (WCLK ?? WCLKN);
  return (C ?? ramClock)?.find(isNet);
}

/**
 * Spreads each register's clock through the logic on one side of it: upstream from its inputs, or
 * downstream from its outputs. A net that several clocks reach keeps the nearest.
 */
function spreadClocks(core: NetlistModule, side: 'input' | 'output'): Map<Bit, Bit> {
  const clockOfNet = new Map<Bit, Bit>();
  const nextNets = new Map<Bit, Bit[]>();
  for (const cell of Object.values(core.cells)) {
    const pins = Object.entries(cell.connections).filter(([pin]) => !clockPin.test(pin));
    const near = pins.filter(([pin]) => cell.port_directions?.[pin] === side);
    if (cell.type === 'SB_LUT4' || cell.type === 'SB_CARRY') {
      const onward = near.flatMap(([, bits]) => bits.filter(isNet));
      for (const bit of pins.filter((pin) => !near.includes(pin)).flatMap(([, bits]) => bits)) {
        if (!nextNets.has(bit)) nextNets.set(bit, []);
        nextNets.get(bit)?.push(...onward);
      }
    } else {
      for (const [pin, bits] of near) {
        const clock = clockOfPin(cell, pin);
        if (clock !== undefined) for (const bit of bits.filter(isNet)) clockOfNet.set(bit, clock);
      }
    }
  }
  // Iterating a map also visits what is added meanwhile, which makes this a breadth-first search.
  for (const [net, clock] of clockOfNet) {
    for (const next of nextNets.get(net) ?? []) {
      if (!clockOfNet.has(next)) clockOfNet.set(next, clock);
    }
  }
  return clockOfNet;
}

/** Finds the clock that a port bit belongs to. Clocks and constants belong to none. */
export function clocksOfPorts(
  core: NetlistModule,
): (bit: Bit, direction: string) => Bit | undefined {
  const clocks = clockNets(core);
  const [onlyClock] = clocks.size === 1 ? clocks : [];
  const sampledBy = spreadClocks(core, 'input');
  const launchedBy = spreadClocks(core, 'output');
  return (bit, direction) => {
    if (!isNet(bit) || clocks.has(bit) || direction === 'inout') return undefined;
    return (direction === 'input' ? sampledBy : launchedBy).get(bit) ?? onlyClock;
  };
}

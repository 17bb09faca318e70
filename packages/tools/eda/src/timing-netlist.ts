import { clockNets, clocksOfPorts } from './clock-domains.js';
import type { Bit, Cell, NetlistModule, Port } from './yosys.js';

/** The user I/O pins of an HX8K in ct256. */
const packagePins = 206;

/**
 * Takes the buses off the pins, leaving clocks and then as many one-bit ports as fit. nextpnr
 * removes no logic and does not count paths at pins towards fmax, so the same paths are timed.
 */
export function withoutBusPins(core: NetlistModule): NetlistModule {
  const clocks = clockNets(core);
  const clockPorts: [string, Port][] = [];
  const controlPorts: [string, Port][] = [];
  for (const [name, port] of Object.entries(core.ports)) {
    for (const [index, bit] of port.bits.entries()) {
      const pinName = port.bits.length === 1 ? name : `${name}$${index}`;
      const pin: [string, Port] = [pinName, { direction: port.direction, bits: [bit] }];
      if (clocks.has(bit)) clockPorts.push(pin);
      else if (port.bits.length === 1) controlPorts.push(pin);
    }
  }
  const kept = [...clockPorts, ...controlPorts].slice(0, packagePins);
  return { ...core, ports: Object.fromEntries(kept) };
}

function highestNet({ netnames, cells, ports }: NetlistModule): number {
  return [
    ...Object.values({ ...netnames, ...ports }).flatMap(({ bits }) => bits),
    ...Object.values(cells).flatMap(({ connections }) => Object.values(connections).flat()),
  ].reduce<number>(
    (highest, bit) => (typeof bit === 'number' ? Math.max(highest, bit) : highest),
    1,
  );
}

/** Puts a flip-flop on each port bit, as the design around a core would, so its paths are timed. */
export function withRegisteredPorts(core: NetlistModule): NetlistModule {
  const clockOf = clocksOfPorts(core);
  let lastNet = highestNet(core);
  const cells: Record<string, Cell> = { ...core.cells };

  function register(inner: Bit, direction: string): Bit {
    const clock = clockOf(inner, direction);
    if (clock === undefined) return inner;
    const outer = ++lastNet;
    const [from, to] = direction === 'input' ? [outer, inner] : [inner, outer];
    cells[`$port_register$${outer}`] = {
      type: 'SB_DFF',
      parameters: {},
      port_directions: { C: 'input', D: 'input', Q: 'output' },
      connections: { C: [clock], D: [from], Q: [to] },
    };
    return outer;
  }

  const ports: Record<string, Port> = {};
  const netnames = { ...core.netnames };
  for (const [name, { direction, bits }] of Object.entries(core.ports)) {
    ports[name] = { direction, bits: bits.map((bit) => register(bit, direction)) };
    netnames[name] = ports[name];
  }
  return { ...core, ports, cells, netnames };
}

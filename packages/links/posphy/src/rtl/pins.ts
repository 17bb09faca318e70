import { uint } from '@ip/hdl';
import type { Bool, PortDeclarer, PortSpec, Signal, UInt, Wire } from '@ip/hdl';
import { pinsOf, type Bus, type Line } from '../bus.js';

/** The pins of a bus by what they do. One that the mode leaves out reads as 0 and drives nothing. */
export class Pins {
  private readonly signals = new Map<Line, UInt>();

  constructor(
    readonly bus: Bus,
    ports: PortDeclarer,
    prefix: string,
    side: 'inside' | 'outside',
  ) {
    for (const { line, name, width, from } of pinsOf(bus)) {
      const drives = (from === bus.layer) === (side === 'inside');
      const declare = drives ? 'outgoing' : 'incoming';
      this.signals.set(line, ports[declare](`${prefix}_${name}`, uint(width)));
    }
  }

  has(line: Line): boolean {
    return this.signals.has(line);
  }

  value(line: Line): UInt {
    return this.signals.get(line) ?? uint(0).zero;
  }

  isHigh(line: Line): Bool {
    return this.value(line).any();
  }

  drive(values: Partial<Record<Line, Signal>>): void {
    for (const [line, value] of Object.entries(values)) {
      (this.signals.get(line as Line) as Wire<UInt> | undefined)?.set(value.bits);
    }
  }
}

export function busPorts(bus: Bus): PortSpec<Pins, Pins> {
  return {
    inside: (ports, name) => new Pins(bus, ports, name, 'inside'),
    outside: (ports, name) => new Pins(bus, ports, name, 'outside'),
  };
}

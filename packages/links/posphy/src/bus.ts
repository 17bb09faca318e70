import { clog2 } from '@ip/common';
import type { Bool, Builder } from '@ip/hdl';
import type { BusWatcher, Peer, SinkTraffic, SourceTraffic } from './model/peers.js';
import type { Pins } from './rtl/pins.js';
import type { Arrivals, Queue } from './rtl/words.js';

export type Layer = 'link' | 'phy';
export type Direction = 'source' | 'sink';
export type StatusMode = 'direct' | 'directNoAddressing' | 'polled' | 'polledIgnoreStpa';

/** What a channel may do on a bus, in words of the bus. */
export interface BusChannel {
  /** The most that the side which picks the channel moves before it picks again. */
  readonly burstWords: number;
  /** The most that a link sends once it is shown that the PHY has no space. */
  readonly lateWords: number;
}

/** One POS-PHY interface, as one end has it. */
export interface Bus {
  readonly level: Level;
  readonly layer: Layer;
  readonly direction: Direction;
  readonly width: number;
  readonly channels: readonly BusChannel[];
  readonly status: StatusMode;
  readonly parity: 'none' | 'odd' | 'even';
  readonly baseAddress: number;
  readonly sxMode: 'normal' | 'always';
  readonly fixedBurst: boolean;
  /** False for a link sink whose FIFOs keep too little room for the words in its pins' registers. */
  readonly hasPinRegisters: boolean;
}

/** What a pin does, whichever set it is in. `direct` is `dtpa` or `drpa`, and so on. */
export type Line =
  | ('dat' | 'sop' | 'eop' | 'mod' | 'err' | 'prty' | 'val' | 'enb' | 'sx' | 'adr')
  | ('direct' | 'polled' | 'selected')
  | ('dataDriven' | 'polledDriven' | 'selectedDriven');

export interface Pin {
  readonly line: Line;
  readonly name: string;
  readonly width: number;
  readonly from: Layer;
  /** Its level on an idle bus. By default 0. */
  readonly idle?: number;
  /** For an output that PHYs share: the line that is high while this one drives it. */
  readonly drivenWhile?: Line;
}

/** The values of a bus's lines on one clock. */
export type Lines = Record<Line, number>;

/** All that differs between levels 2 and 3. */
export interface Level {
  readonly number: 2 | 3;
  readonly usualWidth: number;
  readonly usualMhz: number;
  pins(bus: Bus): Pin[];
  /** The hardware that sends each channel's queue. */
  source(m: Builder, pins: Pins, queues: readonly Queue[]): void;
  /** The hardware that takes words for each channel, and passes on whether it has space. */
  sink(m: Builder, pins: Pins, hasSpace: readonly Bool[]): Arrivals;
  watcher(bus: Bus): BusWatcher;
  /** Models of the bus's two ends. */
  sourcePeer(bus: Bus, traffic: SourceTraffic): Peer;
  sinkPeer(bus: Bus, traffic: SinkTraffic): Peer;
}

/** Whether packets go from the link to the PHY, on the `t...` pins. */
export function isTransmit({ layer, direction }: Pick<Bus, 'layer' | 'direction'>): boolean {
  return (layer === 'link') === (direction === 'source');
}

export const isPolled = ({ status }: Bus): boolean => status.startsWith('polled');

export const hasAddresses = ({ status }: Bus): boolean => status !== 'directNoAddressing';

export const wordLines = ['dat', 'sop', 'eop', 'mod', 'err', 'prty'] as const;

/** The pins that carry a word, which both levels have alike. */
export function wordPins(bus: Bus): Pin[] {
  const [letter, from] = isTransmit(bus) ? (['t', 'link'] as const) : (['r', 'phy'] as const);
  const mod = clog2(bus.width / 8);
  const widths = { dat: bus.width, sop: 1, eop: 1, mod, err: 1, prty: +(bus.parity !== 'none') };
  return wordLines
    .map((line) => ({ line, name: letter + line, width: widths[line], from }))
    .filter(({ width }) => width > 0);
}

/** The pins that one end has. Only a PHY has those that tell when it drives. */
export function pinsOf(bus: Bus): Pin[] {
  const pins = bus.level.pins(bus);
  return bus.layer === 'phy' ? pins : pins.filter(({ line }) => !line.endsWith('Driven'));
}

export function idleLines(bus: Bus): Lines {
  const word = { dat: 0, sop: 0, eop: 0, mod: 0, err: 0, prty: 0 };
  const control = { val: 0, enb: 0, sx: 0, adr: 0, direct: 0, polled: 0, selected: 0 };
  const lines = { ...word, ...control, dataDriven: 0, polledDriven: 0, selectedDriven: 0 };
  for (const { line, idle = 0 } of bus.level.pins(bus)) lines[line] = idle;
  return lines;
}

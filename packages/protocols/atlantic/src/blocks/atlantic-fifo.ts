import { streamOf, type Stream } from '@ip/blocks';
import { bool, defineModule, inDomain, output } from '@ip/hdl';
import type { Bool, Builder, DomainSpecs, ModuleDefinition, PortSpec, Wire } from '@ip/hdl';
import { formatOf, type AtlanticOptions } from '../options.js';
import { atlanticMasterSink, atlanticMasterSource } from '../ports.js';
import { atlanticSlaveSink, atlanticSlaveSource } from '../ports.js';
import type { AtlanticReceiver, AtlanticSender } from '../ports.js';
import { zeroUnused, type AtlanticWord } from '../word.js';
import { dataFlag, leastDepthFor, packetFifo, spaceFlag, type Marks } from './packet-fifo.js';
import { closeOnOverflow, repairPackets } from './repair.js';
import { readWords, serveReads, writeWords } from './streams.js';
import { convertWidth } from './width.js';

/** A slave's marks are in FIFO words. A master source's `remoteBurst` is in bytes. */
export type FifoSide<Master = unknown> = { readonly width?: number } & (
  ({ readonly role: 'slave' } & Marks) | ({ readonly role: 'master' } & Master)
);

export interface AtlanticFifoParams {
  /** Each side has this width unless it names its own. The FIFO is as wide as the wider side. */
  readonly link: Omit<AtlanticOptions, 'prefix' | 'remoteBurst' | 'flow' | 'startDelay'>;
  /** In FIFO words. */
  readonly depth: number;
  readonly input: FifoSide;
  readonly output: FifoSide<{ readonly remoteBurst?: number }>;
  /** Gives the domains `write` and `read` a clock each. */
  readonly dualClock?: boolean;
  /** Puts {@link repairPackets} at the input. */
  readonly repair?: boolean;
}

type Pulse = PortSpec<Wire<Bool>, Bool> | undefined;

export type AtlanticFifoPorts = Record<'overflow' | 'missing_start' | 'missing_end', Pulse> &
  Record<'din', PortSpec<AtlanticReceiver, AtlanticSender>> &
  Record<'dout', PortSpec<AtlanticSender, AtlanticReceiver>>;

/** What a slave sink may declare as its `remoteBurst`, in words, if its flag falls below `burst`. */
export function lateWordsFor(burst: number): number {
  // One word comes on the last clock with `dav` high, and one place is kept for closing a packet.
  return burst - 2;
}

function inputPorts({ link, input }: AtlanticFifoParams): AtlanticFifoPorts['din'] {
  const options = { ...link, width: input.width ?? link.width };
  if (input.role === 'master') return atlanticMasterSink(options);
  if (input.burst < 2) throw new RangeError("Atlantic: a slave sink's burst is at least 2 words");
  return atlanticSlaveSink({
    ...options,
    remoteBurst: (lateWordsFor(input.burst) * options.width) / 8,
  });
}

function outputPorts({ link, output: side }: AtlanticFifoParams): AtlanticFifoPorts['dout'] {
  const options = { ...link, width: side.width ?? link.width };
  if (side.role === 'slave') return atlanticSlaveSource(options);
  return atlanticMasterSource({ ...options, remoteBurst: side.remoteBurst });
}

function requireProgress({ input, output: side, depth, dualClock }: AtlanticFifoParams): void {
  if (input.role === 'master' || side.role === 'master') return;
  const least = leastDepthFor(input, side, dualClock === true);
  if (depth >= least) return;
  throw new RangeError(`Atlantic: both flags could stay low; these marks need a depth of ${least}`);
}

function arrivals(m: Builder, port: AtlanticReceiver): Stream<AtlanticWord> {
  if (port.role === 'masterSink') return readWords(m, 'din', port);
  return streamOf(m, 'written', { valid: port.ena, payload: port.word });
}

/**
 * A packet FIFO with either role and any width on either side, on one clock or two. As a slave on
 * both sides it joins two masters. A writer that ignores `dav` pulses `overflow`.
 */
export const atlanticFifo: ModuleDefinition<AtlanticFifoParams, AtlanticFifoPorts> = defineModule({
  name: 'atlantic_fifo',
  doc: 'A packet FIFO between two Atlantic links.',
  domains: ({ dualClock = false }: AtlanticFifoParams): DomainSpecs =>
    dualClock ? { write: 'inherited', read: 'inherited' } : { write: 'inherited' },
  ports: (p): AtlanticFifoPorts => ({
    din: inputPorts(p),
    dout: inDomain(p.dualClock === true ? 'read' : 'write', outputPorts(p)),
    overflow: p.input.role === 'slave' ? output(bool) : undefined,
    missing_start: p.repair === true ? output(bool) : undefined,
    missing_end: p.repair === true ? output(bool) : undefined,
  }),
  rtl(m, io, p) {
    requireProgress(p);
    const { din, dout } = io;
    const reader = p.dualClock === true ? m.in('read') : m;
    const stored = { ...p.link, width: Math.max(din.options.width, dout.options.width) };

    let words = arrivals(m, din);
    if (p.repair === true) {
      const repaired = repairPackets(m, 'repair', words, din.options);
      io.missing_start!.set(repaired.missingStart);
      io.missing_end!.set(repaired.missingEnd);
      words = repaired.words;
    }
    words = words.map((word) => zeroUnused(din.options, word));
    words = convertWidth(m, 'widen', words, din.options, stored.width);

    const hasRoomForTwo = m.wire('has_room_for_two', bool);
    const { packets, error, addressMode } = formatOf(stored);
    if (din.role === 'slaveSink' && packets && (error === 'none' || addressMode !== 'perPacket')) {
      // No single word can close such packets, so the flag is all that can be given.
      io.overflow!.set(words.valid.and(words.ready.not()));
    } else if (din.role === 'slaveSink') {
      const guarded = closeOnOverflow(m, 'guard', words, stored, hasRoomForTwo);
      io.overflow!.set(guarded.overflow);
      words = guarded.words;
    }
    const queue = packetFifo(m, 'queue', words, stored, { depth: p.depth, to: reader.domain });
    hasRoomForTwo.set(queue.hasRoomFor(2));
    if (din.role === 'slaveSink') din.dav.set(spaceFlag(m, 'space', queue, p.input as Marks));

    const leaving = convertWidth(reader, 'narrow', queue.output, stored, dout.options.width);
    if (dout.role === 'masterSource') writeWords(reader, 'dout', dout, leaving);
    else
      serveReads(reader, 'dout', dout, leaving, dataFlag(reader, 'data', queue, p.output as Marks));
  },
});

import { fifoLatency } from '@ip/blocks';
import type { AxiStreamOptions } from '../stream/ports.js';
import { layOut, widthOf, type Field } from './layout.js';
import { piecesOf, type Piece } from './lines.js';
import type { Bundle } from './plan.js';

export const streamProtocols = ['avalon-st', 'handshake', 'load', 'fixed-latency'];

const controlRoles = ['valid', 'ready', 'start', 'enable', 'channel', 'empty'] as const;

type Controls = Partial<Record<(typeof controlRoles)[number] | 'sop' | 'eop', Piece>>;

/** The FIFO behind an output that cannot stop at once. */
export interface Buffer {
  readonly depth: number;
  /** The highest level at which the core may go on. The places above it are for its backlog. */
  readonly threshold: number;
}

export interface StreamPlan extends Controls {
  readonly bundle: string;
  /** The prefix of its AXI ports. */
  readonly name: string;
  readonly domain: string;
  readonly protocol: string;
  readonly properties: Bundle['properties'];
  readonly isInput: boolean;
  readonly readyLatency: number;
  readonly options: AxiStreamOptions;
  readonly data: readonly Field[];
  readonly user: readonly Field[];
  /** The bit of `tuser` that inverts the start of packet that `tlast` implies. */
  readonly flipBit: number | undefined;
  /** Clocks from a beat to the last of its pieces. */
  readonly delay: number;
  readonly buffer: Buffer | undefined;
}

/** The threshold is high enough that the FIFO does not run dry while the core starts again. */
function bufferFor(backlog: number): Buffer {
  const threshold = backlog + fifoLatency({ depth: 2 * backlog }) - 1;
  return { depth: threshold + backlog, threshold };
}

/** A place for each operation that is under way at full rate, so that credits never run out. */
function creditedBuffer(latency: number): Buffer {
  const least = latency + 2;
  const depth = least + fifoLatency({ depth: least }) - 1;
  return { depth, threshold: depth - 1 };
}

function planBuffer(
  { protocol, properties, domain }: Bundle,
  { hasReady, lag }: { hasReady: boolean; lag: number },
  streams: readonly Bundle[],
): Buffer | undefined {
  if (protocol === 'fixed-latency') return creditedBuffer(Number(properties.latency));
  if (hasReady) return lag > 0 ? bufferFor(lag + 1) : undefined;

  // Only by holding up its inputs can such an output be made to wait.
  const inputs = streams.filter(({ initiates }) => !initiates);
  const canWait = inputs.length > 0 && inputs.every((input) => input.domain === domain);
  if (!canWait || properties.backlog === undefined) return undefined;
  return bufferFor(Math.max(1, Number(properties.backlog)) + lag);
}

export function planStream(bundle: Bundle, name: string, streams: readonly Bundle[]): StreamPlan {
  const { protocol, properties, domain, initiates } = bundle;
  const symbolsPerBeat = Number(properties.symbolsPerBeat ?? 1);
  const pieces = bundle.lines.flatMap((line) =>
    piecesOf(line, line.member!.role === 'data' ? symbolsPerBeat : 1),
  );
  const having = (...roles: string[]): Piece[] =>
    pieces.filter(({ role }) => role !== undefined && roles.includes(role));
  const controls: Controls = {
    ...Object.fromEntries(controlRoles.map((role) => [role, having(role)[0]])),
    sop: having('startofpacket')[0],
    eop: having('endofpacket')[0],
  };

  // AXI has the first symbol in its lowest bytes.
  const isReversed = symbolsPerBeat > 1 && properties.firstSymbol === 'high';
  const data = layOut(isReversed ? having('data').reverse() : having('data'), 8);
  const user = layOut(having('user', 'error'), 1);
  const hasFlip = controls.sop !== undefined && properties.looseFraming === true;

  const readyLatency = Number(properties.readyLatency ?? 0);
  const delay = Math.max(...pieces.map((piece) => piece.delay));
  const hasReady = controls.ready !== undefined;
  const lag = readyLatency + delay;
  const buffer = initiates ? planBuffer(bundle, { hasReady, lag }, streams) : undefined;
  const options = {
    dataBytes: widthOf(data) / 8,
    ready: !initiates || hasReady || buffer !== undefined,
    last: controls.eop !== undefined || protocol === 'load',
    keep: controls.empty !== undefined,
    idWidth: controls.channel?.width ?? 0,
    userWidth: widthOf(user) + Number(hasFlip),
  };
  return {
    ...controls,
    bundle: bundle.name,
    name,
    domain,
    protocol,
    properties,
    isInput: !initiates,
    readyLatency,
    options,
    data,
    user,
    flipBit: hasFlip ? widthOf(user) : undefined,
    delay,
    buffer,
  };
}

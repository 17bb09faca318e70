import { bool, struct, uint } from '@ip/hdl';
import type { Bool, Signal, Struct, StructType, Type, UInt } from '@ip/hdl';
import { requireOneOf, requireWhole, requireWith } from '../require.js';

export type AvalonStRole =
  'data' | 'valid' | 'ready' | 'sop' | 'eop' | 'channel' | 'error' | 'empty';

export interface AvalonStOptions<S extends Signal> {
  readonly data: Type<S>;
  /** By default true. With false there is no ready port, and `ready` reads as true. */
  readonly ready?: boolean;
  /** Clocks from `ready` to the beat that it lets through. By default 0. */
  readonly readyLatency?: 0 | 1;
  /** Adds the start and end of packet ports. */
  readonly packets?: boolean;
  readonly channelWidth?: number;
  readonly errorWidth?: number;
  readonly emptyWidth?: number;
  /**
   * What `channel` does within a packet: it is `free` to change (the default), it is `held`, or
   * it tells `interleaved` packets apart, of which each channel may have one open.
   */
  readonly packetChannel?: 'free' | 'held' | 'interleaved';
  /** By default, the most that `channelWidth` holds. */
  readonly maxChannel?: number;
  /** `data` is this many symbols of equal width. By default 1. */
  readonly symbolsPerBeat?: number;
  /** Where in `data` a beat's first symbol is. By default in the `high` bits. */
  readonly firstSymbol?: 'high' | 'low';
  /** A start of packet may be missing or stray, and means something then, so wrappers carry it. */
  readonly looseFraming?: boolean;
  /** For a source with no ready port: the most beats that may leave from the last input's clock on. */
  readonly backlog?: number;
  /** What follows the bundle's name and an underscore in each port's name. */
  readonly names?: Partial<Record<AvalonStRole, string>>;
}

// An interface would not pass for the record that a struct needs.
type BeatFields<S extends Signal> = Record<'data', S> &
  Record<'sop' | 'eop', Bool> &
  Record<'channel' | 'error' | 'empty', UInt>;

/** Without a port, `channel`, `error` and `empty` have no bits, and `sop` and `eop` read true. */
export type AvalonBeat<S extends Signal> = Struct<BeatFields<S>>;

const maxSidebandWidth = 256;
const maxInterleavedChannels = 4096;

export function lastChannel({ maxChannel, channelWidth = 0 }: AvalonStOptions<Signal>): number {
  return maxChannel ?? 2 ** channelWidth - 1;
}

function checkChannels(options: AvalonStOptions<Signal>): void {
  const { packets = false, channelWidth = 0, packetChannel = 'free', maxChannel = 0 } = options;
  requireWhole('Avalon-ST: maxChannel', maxChannel, 0, 2 ** channelWidth - 1);
  requireOneOf('Avalon-ST: packetChannel', packetChannel, ['free', 'held', 'interleaved']);
  requireWith('Avalon-ST: packetChannel', packetChannel !== 'free', 'packets', packets);
  if (packetChannel !== 'interleaved') return;
  const what = 'Avalon-ST: maxChannel of interleaved packets';
  requireWhole(what, lastChannel(options), 0, maxInterleavedChannels - 1);
}

function checkSymbols(options: AvalonStOptions<Signal>): void {
  const { data, packets = false, emptyWidth = 0, symbolsPerBeat = 1 } = options;
  requireOneOf('Avalon-ST: firstSymbol', options.firstSymbol ?? 'high', ['high', 'low']);
  requireWith('Avalon-ST: emptyWidth', emptyWidth > 0, 'packets', packets);
  requireWhole('Avalon-ST: symbolsPerBeat', symbolsPerBeat, 1, Math.max(data.width, 1));
  if (data.width % symbolsPerBeat === 0) return;
  throw new RangeError(`Avalon-ST: ${data.width} bits are not ${symbolsPerBeat} equal symbols`);
}

/** The type of a link's beats. It refuses options that do not go together. */
export function avalonBeat<S extends Signal>(
  options: AvalonStOptions<S>,
): StructType<BeatFields<S>> {
  const { data, ready = true, readyLatency = 0 } = options;
  const sideband = (key: 'channelWidth' | 'errorWidth' | 'emptyWidth'): Type<UInt> => {
    const width = options[key] ?? 0;
    requireWhole(`Avalon-ST: ${key}`, width, 0, maxSidebandWidth);
    return uint(width);
  };
  const type = struct<BeatFields<S>>({
    data,
    sop: bool,
    eop: bool,
    channel: sideband('channelWidth'),
    error: sideband('errorWidth'),
    empty: sideband('emptyWidth'),
  });

  requireWhole('Avalon-ST: readyLatency', readyLatency, 0, 1);
  requireWith('Avalon-ST: readyLatency', readyLatency > 0, 'a ready port', ready);
  requireWith('Avalon-ST: backlog', options.backlog !== undefined, 'no ready port', !ready);
  checkChannels(options);
  checkSymbols(options);
  return type;
}

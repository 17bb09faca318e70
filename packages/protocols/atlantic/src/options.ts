/** What both ends of a link agree on. */
export interface AtlanticOptions {
  /** Bits of `dat`: whole bytes, from 8 to 256. */
  readonly width: number;
  /** By default true. With false the link is a stream, with only `dat`, `ena`, `dav` and `val`. */
  readonly packets?: boolean;
  /** `err` is `held` to the end of its packet (the default), `loose`, or absent. */
  readonly error?: 'held' | 'loose' | 'none';
  /** With `flag`, `par` is high on words that met a parity error on their way. */
  readonly parity?: 'none' | 'odd' | 'even' | 'flag';
  readonly addressWidth?: number;
  /** `adr` holds through a packet (the default), or tells `interleaved` packets apart. */
  readonly addressMode?: 'perPacket' | 'interleaved';
  /** What starts each port's name. By default the bundle's name and an underscore. */
  readonly prefix?: string;
  /**
   * On a write, in bytes from the first clock with `dav` low: the most that a master sends, and
   * the least that a slave has room for. By default 0.
   */
  readonly remoteBurst?: number;
  /** On a write, `dav` promises room for a `word` (the default), or at `sop` for a `packet`. */
  readonly flow?: 'word' | 'packet';
  /** With packet flow: the clocks of `dav` low in which a packet may still start. By default 0. */
  readonly startDelay?: number;
}

/** The options with every default filled in. */
export interface AtlanticFormat extends Required<Omit<AtlanticOptions, 'prefix'>> {
  readonly bytes: number;
  /** `remoteBurst` in whole words. */
  readonly lateWords: number;
}

const maxInterleavedAddressWidth = 8;

export function requireWhole(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new RangeError(`Atlantic: ${what} is ${value}; use a whole number from ${min} to ${max}`);
}

function requireOneOf(what: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  throw new RangeError(`Atlantic: ${what} is ${value}; use one of ${choices.join(', ')}`);
}

function requireWith(what: string, isGiven: boolean, needs: string, has: boolean): void {
  if (isGiven && !has) throw new RangeError(`Atlantic: ${what} needs ${needs}`);
}

/** Fills in the defaults, and refuses options that do not go together. */
export function formatOf(options: AtlanticOptions): AtlanticFormat {
  const { width, packets = true, parity = 'none', error = packets ? 'held' : 'none' } = options;
  const { addressWidth = 0, addressMode = 'perPacket' } = options;
  const { remoteBurst = 0, flow = 'word', startDelay = 0 } = options;
  const isInterleaved = addressMode === 'interleaved';

  requireWhole('width', width, 8, 256);
  requireWith(`a width of ${width}`, width % 8 !== 0, 'to be whole bytes', false);
  requireOneOf('error', error, ['held', 'loose', 'none']);
  requireOneOf('parity', parity, ['none', 'odd', 'even', 'flag']);
  requireOneOf('addressMode', addressMode, ['perPacket', 'interleaved']);
  requireOneOf('flow', flow, ['word', 'packet']);
  requireWhole('addressWidth', addressWidth, 0, isInterleaved ? maxInterleavedAddressWidth : 32);
  requireWhole('remoteBurst', remoteBurst, 0, 2 ** 20);
  requireWhole('startDelay', startDelay, 0, 255);
  requireWith('error', error !== 'none', 'packets', packets);
  requireWith('addressWidth', addressWidth > 0, 'packets', packets);
  requireWith('packet flow', flow === 'packet', 'packets', packets);
  requireWith('interleaving', isInterleaved, 'an addressWidth', addressWidth > 0);
  requireWith('interleaving', isInterleaved, 'word flow', flow === 'word');
  requireWith('remoteBurst', remoteBurst > 0, 'word flow', flow === 'word');
  requireWith('startDelay', startDelay > 0, 'packet flow', flow === 'packet');

  const bytes = width / 8;
  const lateWords = Math.floor(remoteBurst / bytes);
  const lines = { width, bytes, packets, error, parity, addressWidth, addressMode };
  return { ...lines, remoteBurst, lateWords, flow, startDelay };
}

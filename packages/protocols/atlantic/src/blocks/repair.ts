import { streamOf, type Stream } from '@ip/blocks';
import { bool, mux, reg, type Bool, type Builder } from '@ip/hdl';
import { formatOf, type AtlanticOptions } from '../options.js';
import { hasParityError, type AtlanticWord } from '../word.js';

export interface RepairedWords {
  readonly words: Stream<AtlanticWord>;
  /** High for one clock, on the first word of each run that is outside a packet. */
  readonly missingStart: Bool;
  /** High for one clock, on a start inside a packet. */
  readonly missingEnd: Bool;
}

function requireSinglePackets(name: string, options: AtlanticOptions): void {
  const { error, addressMode } = formatOf(options);
  if (error !== 'none' && addressMode === 'perPacket') return;
  throw new RangeError(`Atlantic: ${name} needs packets with err that are not interleaved`);
}

/**
 * Makes whole packets of whatever comes, with no latency. Words outside a packet are dropped. A
 * start inside a packet becomes its last word, with `err`, and the rest of the new packet is
 * dropped. `err` is held to the end, and with `failsOnParity` a parity error raises it.
 */
export function repairPackets(
  m: Builder,
  name: string,
  input: Stream<AtlanticWord>,
  options: AtlanticOptions,
  { failsOnParity = false }: { failsOnParity?: boolean } = {},
): RepairedWords {
  requireSinglePackets(name, options);
  const scope = m.scope(name);
  const { payload: word } = input;
  const { open, skipping, bad } = scope.regs({
    open: reg(bool, { reset: false }),
    skipping: reg(bool, { reset: false }),
    bad: reg(bool, { reset: false }),
  });
  const { isKept, isNested } = scope.named({
    isKept: open.or(word.sop),
    isNested: open.and(word.sop),
  });
  const { eop, err } = scope.named({
    eop: word.eop.or(isNested),
    err: word.err.or(bad).or(isNested).or(hasParityError(options, word).and(failsOnParity)),
  });
  const adr = scope.reg('adr', word.adr.type);

  const payload = word.with({
    sop: open.not(),
    eop,
    err,
    mty: mux(word.eop, word.mty, 0),
    adr: mux(open, adr, word.adr),
  });
  const words = streamOf(scope, 'words', { valid: input.valid.and(isKept), payload });
  input.ready.set(words.ready.or(isKept.not()));
  m.when(input.fire, () => {
    const goesOn = isKept.and(eop.not());
    open.next(goesOn);
    bad.next(goesOn.and(err));
    skipping.next(goesOn.or(word.eop).not());
    adr.next(payload.adr);
  });
  const missingStart = input.fire.and(isKept.or(skipping).not());
  return { words, ...scope.named({ missingStart, missingEnd: input.fire.and(isNested) }) };
}

export interface GuardedWords {
  readonly words: Stream<AtlanticWord>;
  /** High for one clock for each packet that is cut short or dropped, or each word of a stream. */
  readonly overflow: Bool;
}

/**
 * Stands before a FIFO whose writer cannot wait, and so takes every word. The FIFO's last place
 * closes the open packet with `eop` and `err`; words are then dropped until a start finds room.
 */
export function closeOnOverflow(
  m: Builder,
  name: string,
  input: Stream<AtlanticWord>,
  options: AtlanticOptions,
  hasRoomForTwo: Bool,
): GuardedWords {
  const scope = m.scope(name);
  const { payload: word } = input;
  if (formatOf(options).packets) requireSinglePackets(name, options);
  const dropping = scope.reg('dropping', bool, { reset: false });
  const { isOffered, isCut } = scope.named({
    isOffered: input.valid.and(word.sop.or(dropping.not())),
    isCut: hasRoomForTwo.or(word.eop).not(),
  });

  const payload = word.with({ eop: word.eop.or(isCut), err: word.err.or(isCut) });
  const words = streamOf(scope, 'words', { valid: isOffered, payload });
  const isSpoilt = isCut.or(words.ready.not());
  m.when(isOffered, () => dropping.next(isSpoilt));
  input.ready.set(true);
  return { words, overflow: scope.name('overflow', isOffered.and(isSpoilt)) };
}

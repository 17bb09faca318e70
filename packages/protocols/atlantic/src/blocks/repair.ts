import { streamOf, type Stream } from '@ip/blocks';
import { bool, mux, type Bool, type Builder } from '@ip/hdl';
import { formatOf, type AtlanticOptions } from '../options.js';
import { hasParityError, type AtlanticWord } from '../word.js';
import { perAddress, type AddressCount } from './per-address.js';

export interface RepairedWords {
  readonly words: Stream<AtlanticWord>;
  /** High for one clock, on the first word of each run that is outside a packet. */
  readonly missingStart: Bool;
  /** High for one clock, on a start inside a packet. */
  readonly missingEnd: Bool;
}

function requireErr(name: string, options: AtlanticOptions): void {
  if (formatOf(options).error !== 'none') return;
  throw new RangeError(`Atlantic: ${name} needs packets with err`);
}

/**
 * Makes whole packets of whatever comes, with no latency. Words outside a packet are dropped. A
 * start inside a packet becomes its last word, with `err`, and the rest of the new packet is
 * dropped. `err` is held to the end, and with `failsOnParity` a parity error raises it.
 * Interleaved packets need `addresses`, and each address is repaired alone.
 */
export function repairPackets(
  m: Builder,
  name: string,
  input: Stream<AtlanticWord>,
  options: AtlanticOptions,
  { failsOnParity = false, addresses }: { failsOnParity?: boolean } & AddressCount = {},
): RepairedWords {
  requireErr(name, options);
  const scope = m.scope(name);
  const { payload: word } = input;
  const state = perAddress(scope, name, options, { adr: word.adr, valid: input.valid, addresses });
  const [open, skipping, bad] = [state.flag('open'), state.flag('skipping'), state.flag('bad')];
  const { isKept, isNested } = scope.named({
    isKept: open.value.or(word.sop),
    isNested: open.value.and(word.sop),
  });
  const { eop, err } = scope.named({
    eop: word.eop.or(isNested),
    err: word.err.or(bad.value).or(isNested).or(hasParityError(options, word).and(failsOnParity)),
  });
  const adr = scope.reg('adr', word.adr.type);

  const payload = word.with({
    sop: open.value.not(),
    eop,
    err,
    mty: mux(word.eop, word.mty, 0),
    adr: addresses === undefined ? mux(open.value, adr, word.adr) : word.adr,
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
  const missingStart = input.fire.and(isKept.or(skipping.value).not());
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
 *
 * Interleaved packets need `addresses`, and a place is kept for each, so `hasSpareRoom` must say
 * that `addresses + 1` words are free, and not two. A packet that starts without that is dropped.
 */
export function closeOnOverflow(
  m: Builder,
  name: string,
  input: Stream<AtlanticWord>,
  options: AtlanticOptions,
  hasSpareRoom: Bool,
  { addresses }: AddressCount = {},
): GuardedWords {
  const scope = m.scope(name);
  const { payload: word } = input;
  if (formatOf(options).packets) requireErr(name, options);
  const state = perAddress(scope, name, options, { adr: word.adr, valid: input.valid, addresses });
  const dropping = state.flag('dropping');
  const { isOffered, isCut } = scope.named({
    isOffered: input.valid.and(word.sop.or(dropping.value.not())),
    isCut: hasSpareRoom.or(word.eop).not(),
  });

  const payload = word.with({ eop: word.eop.or(isCut), err: word.err.or(isCut) });
  // The kept places are for packets that are open, and a new one must not take another's.
  const open = addresses === undefined ? undefined : state.flag('open');
  const hasPlace = open?.value.or(hasSpareRoom) ?? bool.of(true);
  const words = streamOf(scope, 'words', { valid: isOffered.and(hasPlace), payload });
  const isSpoilt = isCut.or(words.ready.and(hasPlace).not());
  if (open) m.when(words.fire, () => open.next(payload.eop.not()));
  m.when(isOffered, () => dropping.next(isSpoilt));
  input.ready.set(true);
  return { words, overflow: scope.name('overflow', isOffered.and(isSpoilt)) };
}

// The receive buffer: a ring of blocks, in which each packet starts a new one.
import { atLeast } from '@ip/atlantic';
import { dualClockFifo, grayCounter, simpleRam, streamOf } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { anyOf, bool, concat, mux, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { levelBits, type LinkConfig } from '../../params.js';
import { clearedBy, columnsInBlock, firstOf, plusOneIf, type Choice } from '../parts.js';
import type { LinkPins } from '../ports.js';
import type { Step } from './input.js';
import { markType, readPackets, type Mark } from './reader.js';

export interface ReceiveBuffer {
  readonly isClearing: Bool;
  readonly hasRoom: (needed: UInt, earlier: readonly Step[]) => Bool;
  /** Call it once, with what the input does. */
  readonly store: (steps: readonly Step[]) => void;
}

const placeBits = clog2(columnsInBlock);

/** The first block counts from the second column, so a packet of one leaves no trace. */
const takesBlock = ({ stores, index }: Step): Bool =>
  stores.and(mux(index.shr(placeBits).any(), index.truncate(placeBits).eq(0), index.eq(1)));

interface Stored {
  /** For each bank. */
  readonly writes: Choice<UInt>[][];
  readonly marks: Choice<Mark>[];
}

/** Columns go to the banks in turn, so two on one clock never meet, even from two packets. */
function placeColumns(m: Builder, c: LinkConfig, steps: readonly Step[], taken: UInt): Stored {
  const lastBlock = m.reg('block', uint(clog2(c.rxBlocks)), { reset: 0 });
  const nextBank = m.reg('bank', uint(clog2(c.columns)), { reset: 0 });
  let [block, bank, free]: [UInt, UInt, UInt] = [lastBlock, nextBank, taken];
  const stored: Stored = { writes: range(c.columns).map(() => []), marks: [] };

  for (const step of steps) {
    const { stores, index, length } = step;
    const place = index.truncate(placeBits);
    const isEnd = step.closes.and(length.shr(1).any());
    // Until the packet ends, the last word of a full block may yet be the last of all.
    const readable = concat(index.shr(placeBits), place.type.of(columnsInBlock - 1 - c.columns));
    stored.marks.unshift({
      valid: isEnd.or(stores.and(place.all())),
      payload: markType.of({
        lastColumn: mux(isEnd, length.subWrap(1), readable),
        isLast: isEnd,
        isBad: isEnd.and(step.accepts.not()),
        isSwapped: bank.xor(length.truncate(bank.width)).any(),
      }),
    });

    block = mux(place.eq(0), free.truncate(block.width), block);
    const payload = concat(block, place.shr(bank.width), step.data);
    stored.writes.forEach((writes, n) => writes.push({ valid: stores.and(bank.eq(n)), payload }));
    bank = c.columns === 1 ? bank : plusOneIf(bank, stores);
    free = plusOneIf(free, takesBlock(step));
  }
  lastBlock.next(block);
  nextBank.next(bank);
  return stored;
}

export function receiveBuffer(line: Builder, io: LinkPins, c: LinkConfig): ReceiveBuffer {
  const user = line.in('arx');
  const { takes, isMarked, mark } = line.wires({ takes: bool, isMarked: bool, mark: markType });
  const frees = user.wire('frees', bool);
  const outward = { width: levelBits(c.rxBlocks), to: user.domain };
  const taken = grayCounter(line, 'taken', { ...outward, enable: takes });
  const whole = grayCounter(line, 'whole', { ...outward, enable: isMarked.and(mark.isLast) });
  const freed = grayCounter(user, 'freed', { ...outward, to: line.domain, enable: frees });
  const marking = streamOf(line, 'marking', { valid: isMarked, payload: mark });
  const marks = dualClockFifo(line, 'marks', marking, { depth: 2 * c.rxBlocks, to: user.domain });

  // The four crossings clear within a clock or two of each other, so each side waits on.
  const lingering = (m: Builder, name: string, clearing: Bool): Bool => {
    const recent = m.reg(`${name}_was_clearing`, uint(3), { reset: 7 });
    recent.next(concat(recent.truncate(2), clearing));
    return m.name(`${name}_is_clearing`, clearing.or(recent.any()));
  };
  const isClearing = lingering(
    line,
    'line',
    anyOf([marks.inputClearing, taken.clearing, whole.clearing]),
  );
  const isUserClearing = lingering(user, 'user', marks.outputClearing.or(freed.clearing));
  const m = clearedBy(line, isClearing);
  const limit = m.delay('limit', freed.crossed.addWrap(c.rxBlocks), { reset: c.rxBlocks });
  const free = m.name('free', limit.subWrap(taken.value));
  const took = m.delay('took', takes, { reset: false });

  const store = (steps: readonly Step[]): void => {
    const stored = placeColumns(m, c, steps, taken.value);
    const any = (choices: readonly { valid: Bool }[]): Bool => anyOf(choices.map((it) => it.valid));
    takes.set(anyOf(steps.map(takesBlock)).and(isClearing.not()));
    isMarked.set(m.delay('marked', any(stored.marks), { reset: false }).and(isClearing.not()));
    mark.set(m.delay('latest_mark', firstOf(stored.marks)));

    const readBanks = (address: UInt, enable: Bool): UInt[] =>
      stored.writes.map((writes, n) => {
        const write = m.delay(`write${n}`, firstOf(writes));
        return simpleRam(m, `bank${n}`, {
          depth: 2 ** address.width,
          write: {
            address: write.shr(32),
            data: write.truncate(32),
            enable: m.delay(`is_writing${n}`, any(writes), { reset: false }),
          },
          read: { address, enable, domain: user.domain },
        });
      });
    frees.set(
      readPackets(user.scope('reader'), io, c, {
        marks: marks.output,
        counts: { taken: taken.crossed, whole: whole.crossed, freed: freed.value },
        isClearing: isUserClearing,
        readBanks,
      }),
    );
  };

  // The comparison is a clock old, so the blocks that were taken since must be spare.
  const hasRoom = (needed: UInt, earlier: readonly Step[]): Bool => {
    const spare = m.delay(`spare${earlier.length}`, free.sub(needed), { reset: -1 });
    // A start symbol comes between serial packets, so only parallel ones can share a clock.
    const takesNow = anyOf(earlier.map(takesBlock)).and(c.format !== 'serial');
    const [hasOne, hasTwo] = [1, 2].map((blocks) => atLeast(spare.bits, blocks)) as [Bool, Bool];
    const isEnough = mux(takesNow, mux(took, hasTwo, hasOne), hasOne.or(took.not()));
    return isEnough.and(spare.msb.not());
  };
  return { isClearing, hasRoom, store };
}

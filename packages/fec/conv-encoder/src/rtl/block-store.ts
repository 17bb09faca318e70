import {
  counter,
  registerStage,
  simpleRam,
  streamOf,
  type RamWrite,
  type Stream,
} from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, concat, mux, reg, struct, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Struct, UInt } from '@ip/hdl';
import type { EncoderConfig } from '../params.js';
import { byCode, historyType, stepType, type Step } from './types.js';

/** Clocks from taking a block's last step to offering its first. */
export const storeLatency = 3;

export interface BlockStore {
  readonly steps: Stream<Step>;
  readonly badLength: Bool;
}

/** Which half of the RAM holds a block, and the index of its last step. */
type Block = Struct<Record<'half', Bool> & Record<'end' | 'codeSet' | 'start', UInt>>;

interface Writer {
  readonly blocks: Stream<Block>;
  readonly write: RamWrite<UInt>;
  readonly badLength: Bool;
}

/** Writes each block into one half of a RAM, and describes it once it has ended well. */
function writer(m: Builder, input: Stream<Step>, config: EncoderConfig): Writer {
  const step = input.payload;
  const { taken, recent, half } = m.regs({
    taken: reg(uintUpTo(config.maxBlock)),
    recent: reg(historyType(config), { reset: 0 }),
    half: reg(bool, { reset: false }),
  });
  const { place, start } = m.named({
    place: mux(step.first, 0, taken),
    start: concat(step.data.bit(0), recent.shr(1)),
  });
  const { isLong, isShort } = m.named({
    isLong: place.eq(config.maxBlock),
    isShort: byCode(config, step.codeSet, (code) => place.lt(code.constraintLength - 2)),
  });
  m.when(input.fire, () => {
    taken.next(mux(isLong, place, place.addWrap(1)));
    recent.next(start);
  });

  const index = place.truncate(clog2(config.maxBlock));
  const { codeSet } = step;
  const block = struct({ half: bool, end: index.type, codeSet: codeSet.type, start: start.type });
  const blocks = streamOf(m, 'ended', {
    valid: input.valid.and(step.last).and(isLong.or(isShort).not()),
    payload: block.of({ half, end: index, codeSet, start }),
  });
  // While a block waits for the reader, both halves are in use.
  input.ready.set(blocks.ready);
  m.when(blocks.fire, () => half.next(half.not()));

  return {
    blocks,
    write: { address: concat(half, index), data: step.data, enable: input.fire.and(isLong.not()) },
    badLength: input.fire.and(isLong.or(step.last.and(isShort))),
  };
}

/**
 * Holds each tail-biting block until its last bits, which are its start state, are known. One
 * block is read while the next is written, so blocks of one length pass at full rate.
 */
export function blockStore(m: Builder, input: Stream<Step>, config: EncoderConfig): BlockStore {
  const { blocks, write, badLength } = writer(m.scope('write'), input, config);
  const reading = registerStage(m, 'reading', registerStage(m, 'waiting', blocks));
  const { half, end, codeSet, start } = reading.payload;

  const { fetching, finishing } = m.wires({ fetching: bool, finishing: bool });
  const index = counter(m, 'read_index', {
    modulus: 2 ** end.width,
    enable: fetching,
    clear: finishing,
  }).value;
  const tag = struct({ first: bool, last: bool, codeSet: codeSet.type, start: uint(start.width) });
  const fetches = streamOf(m, 'fetch', {
    valid: reading.valid,
    payload: tag.of({ first: index.eq(0), last: index.eq(end), codeSet, start }),
  });
  fetching.set(fetches.fire);
  finishing.set(fetching.and(fetches.payload.last));
  reading.ready.set(finishing);

  const data = simpleRam(m, 'blocks', {
    depth: 2 ** write.address.width,
    write,
    read: { address: concat(half, index), enable: fetching },
  });
  const steps = registerStage(m, 'fetched', fetches).map(({ first, last, codeSet, start }) =>
    stepType(config).of({ data, first, last, codeSet, start }),
  );
  return { steps, badLength };
}

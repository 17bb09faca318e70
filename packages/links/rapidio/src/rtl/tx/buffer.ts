// The transmit buffer: a pool of blocks, a ring of block numbers for each priority, and a list of
// the blocks that were sent, in the order in which acknowledgements will free them.
import { dualClockFifo, fifo, streamOf, type Stream } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { bool, mux, reg, select, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { packetBlocks, type LinkConfig } from '../../params.js';
import { clearedBy, firstOf } from '../parts.js';
import type { LinkPins } from '../ports.js';
import { blockNumber, filledType, poolSize, type StoredWord } from './blocks.js';
import { fetchPackets, type FetchControl } from './fetcher.js';
import { movePointer, ringPointers, takeIn } from './intake.js';
import { writeBlocks } from './writer.js';

export interface BufferControl extends FetchControl {
  /** How many more of the sent packets are done with. */
  readonly frees: UInt;
}

export interface TransmitBuffer {
  readonly words: Stream<StoredWord>;
  readonly picked: UInt;
  /** The latest packet chosen has turned out to be bad. */
  readonly isSpoilt: Bool;
  readonly isFreeing: Bool;
  /** A reset of either side is emptying it. */
  readonly isClearing: Bool;
}

export function transmitBuffer(
  line: Builder,
  io: LinkPins,
  c: LinkConfig,
  control: BufferControl,
): TransmitBuffer {
  const user = line.in('atx');
  const depth = poolSize(c);
  const { fills, filledBlock } = user.wires({ fills: bool, filledBlock: filledType(c) });
  const { returns, returnedBlock } = line.wires({ returns: bool, returnedBlock: blockNumber(c) });
  // Each has room for the whole pool, so neither can refuse a block.
  const filling = streamOf(user, 'filling', { valid: fills, payload: filledBlock });
  const returning = streamOf(line, 'returning', { valid: returns, payload: returnedBlock });
  const filled = dualClockFifo(user, 'filled', filling, { depth, to: line.domain });
  const returned = dualClockFifo(line, 'returned', returning, { depth, to: user.domain });

  const writer = writeBlocks(user.scope('writer'), io, c, {
    blocks: returned.output,
    level: returned.outputLevel,
    isClearing: filled.inputClearing.or(returned.outputClearing),
  });
  fills.set(writer.filled.valid);
  filledBlock.set(writer.filled.payload);

  const isClearing = line.name('is_clearing', filled.outputClearing.or(returned.inputClearing));
  const m = clearedBy(line, isClearing);
  const heads = ringPointers(m, 'head', c);
  const mayDrop = m.wire('may_drop', bool);
  const intake = takeIn(m.scope('intake'), c, filled.output, { heads, mayDrop });
  const fetcher = fetchPackets(m.scope('fetch'), c, { intake, heads, control }, writer.write);

  const sending = streamOf(m, 'sending', fetcher.sent);
  const sent = fifo(clearedBy(m, control.rewinds), 'sent', sending, {
    depth: 2 ** clog2(packetBlocks * (c.window + 2)),
  }).output;
  const { owed, isListed } = m.regs({
    owed: reg(uint(c.ackIdBits + 1), { reset: 0 }),
    // Packets that were on the wire when the buffer was emptied have no blocks to free.
    isListed: reg(bool, { reset: false }),
  });
  m.when(control.rewinds, () => isListed.next(true));
  sent.ready.set(owed.any());
  const { block, priority, isLast } = sent.payload;
  const added = mux(isListed, control.frees, 0).extend(owed.width);
  owed.next(owed.addWrap(added).subWrap(sent.fire.and(isLast).bits.extend(owed.width)));
  m.when(sent.fire, () => movePointer(m, heads, priority, select(priority, heads).addWrap(1)));

  mayDrop.set(fetcher.isTakingOpen.or(sent.fire).not());
  returns.set(sent.fire.or(intake.dropped.valid).and(isClearing.not()));
  returnedBlock.set(firstOf([{ valid: sent.fire, payload: block }, intake.dropped]));

  const isSpoilt = fetcher.isTakingOpen.and(intake.open.isBad);
  const { words, picked } = fetcher;
  return { words, picked, isSpoilt, isFreeing: owed.any(), isClearing };
}

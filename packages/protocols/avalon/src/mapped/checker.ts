import type { Harness } from '@ip/bench';
import { bool, mux, pack, struct, type Bool, type Builder, type Signal } from '@ip/hdl';
import { trackWriteBurst, type BurstPlace } from './adapters.js';
import { backlog, tally } from './backlog.js';
import { avalonResponses } from './options.js';
import type { AvalonMmLink } from './ports.js';

/** Fails the simulation on a clock where `isBroken` is high. */
type Forbid = (isBroken: Bool, message: string) => void;

export interface AvalonMmState {
  readonly burst: BurstPlace;
  /** The slave has yet to give some `readdatavalid` or `writeresponsevalid`. */
  readonly owesReply: Bool;
}

function checkCommands(m: Builder, forbid: Forbid, link: AvalonMmLink, burst: BurstPlace): void {
  const { options, command, accepts } = link;
  const { read, write, address, burstCount, byteEnable, lock, debugAccess } = command;
  const isActive = read.or(write);
  forbid(read.and(write), 'read and write are both high');

  const waited = m.delay('waited', isActive.and(accepts.not()), { reset: false });
  const changed = (label: string, lines: Signal): Bool =>
    waited.and(lines.ne(m.delay(`earlier_${label}`, lines)));
  const controls = pack([read, write, address, burstCount, byteEnable, lock, debugAccess]);
  forbid(waited.and(isActive.not()), 'a waiting command was withdrawn');
  forbid(isActive.and(changed('controls', controls)), 'a waiting command changed');
  forbid(write.and(changed('data', command.writeData)), 'the data of a waiting write changed');

  const starts = isActive.and(burst.isFirst);
  const withinWord = address.truncate(options.wordShift);
  forbid(starts.and(withinWord.ne(0)), 'the address is not that of a whole word');
  forbid(starts.and(burstCount.eq(0)), 'burstcount is 0');
  forbid(starts.and(burstCount.gt(options.maxBurst)), `burstcount is above ${options.maxBurst}`);
  forbid(read.and(burst.isFirst.not()), 'a read came inside a write burst');

  if (options.constantBurst) {
    const header = pack([address, burstCount]);
    const first = m.reg('burst_header', header.type);
    m.when(starts, () => first.next(header));
    const isLater = write.and(burst.isFirst.not());
    forbid(isLater.and(header.ne(first)), 'the address or burstcount changed inside a burst');
  }
  if (options.beginBurstTransfer) {
    const isWrong = command.beginBurstTransfer.xor(starts.and(waited.not()));
    forbid(isWrong, 'beginbursttransfer does not mark just the first clock of a burst');
  }
}

/** High while a reply is owed. */
function checkReplies(m: Builder, forbid: Forbid, link: AvalonMmLink, burst: BurstPlace): Bool {
  const { options, command, reads } = link;
  const { readDataValid, writeResponseValid } = link.reply;
  const { maxPendingReads, maxPendingWrites } = options;
  const awaitsResponse = link.writes.and(burst.isLast).and(options.writeResponseValid);
  const { finishesRead } = m.wires({ finishesRead: bool });

  const owed = struct({ isRead: bool, words: command.burstCount.type });
  const { hasEntry, oldest } = backlog(m, 'owed', {
    depth: maxPendingReads + maxPendingWrites,
    push: reads.or(awaitsResponse),
    entry: owed.of({ isRead: reads, words: command.burstCount }),
    pop: finishesRead.or(writeResponseValid),
  });
  const word = m.reg('word', command.burstCount.type, { reset: 1 });
  finishesRead.set(readDataValid.and(word.eq(oldest.words)));
  m.when(readDataValid, () => word.next(mux(finishesRead, 1, word.addWrap(1))));

  const pending = (name: string, max: number, up: Bool, down: Bool): Bool => {
    const { now, next } = tally(m, `pending_${name}`, { max: max + 1, up, down });
    forbid(up.and(next.gt(max)), `the slave took more than ${max} pending ${name}`);
    return now.ne(0);
  };
  const owesData = pending('reads', maxPendingReads, reads, finishesRead);
  const owesResponse = pending('writes', maxPendingWrites, awaitsResponse, writeResponseValid);
  forbid(readDataValid.and(owesData.not()), 'readdatavalid is high with no read pending');
  forbid(writeResponseValid.and(owesResponse.not()), 'a write response came with no write pending');

  const collide = readDataValid.and(writeResponseValid);
  const isEarly = mux(oldest.isRead, writeResponseValid, readDataValid);
  forbid(collide, 'read data and a write response came together');
  forbid(owesData.and(owesResponse).and(isEarly).and(collide.not()), 'a reply came out of order');
  return hasEntry;
}

/** Fails the simulation when either end of a link breaks a rule. It drives nothing. */
export function checkAvalonMm(m: Builder, name: string, link: AvalonMmLink): AvalonMmState {
  const { options, reply, returns } = link;
  const scope = m.scope(`${name}_rules`);
  const forbid: Forbid = (isBroken, message) => m.assert(isBroken.not(), `${name}: ${message}`);
  const burst = trackWriteBurst(scope, 'burst', link);
  checkCommands(scope, forbid, link, burst);

  const isReserved = reply.response.eq(avalonResponses.reserved);
  forbid(returns.or(reply.writeResponseValid).and(isReserved), 'the response is the reserved 1');
  const hasLateReplies = options.readDataValid || options.writeResponseValid;
  const owesReply = hasLateReplies ? checkReplies(scope, forbid, link, burst) : bool.of(false);
  return { burst, owesReply };
}

/** {@link checkAvalonMm}, and also that nothing is left half done when the run ends. */
export function watchAvalonMm(h: Harness, name: string, link: AvalonMmLink): AvalonMmState {
  const state = checkAvalonMm(h.m, name, link);
  h.assertAtEnd(state.owesReply.not(), `${name}: a command was never answered`);
  h.assertAtEnd(state.burst.isFirst, `${name}: a write burst was never finished`);
  return state;
}

import { withIdles, type Harness } from '@ip/bench';
import { anyOf, bool, mux, reg, uint, type Bool, type Struct, type UInt } from '@ip/hdl';
import { orNoise } from '../noise.js';
import { tally } from './backlog.js';
import { watchAvalonMm } from './checker.js';
import { operationCodes, operationTypes, replyCodes, type OperationRow } from './operations.js';
import type { AvalonMaster } from './ports.js';

type Row = Struct<Record<keyof OperationRow, UInt>>;

function driveCommand(
  h: Harness,
  name: string,
  port: AvalonMaster,
  { row, read, write, isFirst }: { row: Row; read: Bool; write: Bool; isFirst: Bool },
): void {
  const { options } = port;
  const isActive = read.or(write);
  const waited = h.m.delay(`${name}_waited`, isActive.and(port.accepts.not()), { reset: false });
  const line = (label: string, value: UInt): UInt =>
    orNoise(h, `${name}_${label}`, isActive, value);
  // After a burst's first word these mean nothing, but must hold while a word waits.
  const header = (value: UInt): UInt => mux(isFirst.or(options.constantBurst), value, value.not());

  port.drive({
    read,
    write,
    address: line('address', header(row.address.truncate(options.addressWidth))),
    writeData: orNoise(h, `${name}_data`, write, row.data),
    byteEnable: options.byteEnable ? line('lanes', row.byteenable) : undefined,
    burstCount: options.burstCountWidth > 0 ? line('length', header(row.burstcount)) : undefined,
    beginBurstTransfer: isActive.and(isFirst).and(waited.not()),
    lock: false,
    debugAccess: false,
  });
}

/**
 * A master that plays the feed `name` with random idles, noise on idle lines and the rule checker,
 * and writes the capture `name_replies`. See {@link operationRows} and {@link repliesOf}.
 */
export function playAvalonMm(h: Harness, name: string, port: AvalonMaster): void {
  const { options, command, reply, reads, writes, returns } = port;
  const m = h.m.scope(name);
  const rows = withIdles(h, `${name}_gapped`, h.feed(name, operationTypes(options)));
  const row = rows.payload as Row;
  const is = (op: keyof typeof operationCodes): Bool =>
    rows.valid.and(row.op.eq(operationCodes[op]));

  const { burst, owesReply } = watchAvalonMm(h, name, port);
  const wordsOwed = tally(m, 'words_owed', {
    max: (options.maxPendingReads + 1) * options.maxBurst,
    up: mux(reads, command.burstCount, 0),
    down: returns,
  });
  const { isSettled } = m.named({ isSettled: wordsOwed.now.eq(0).and(owesReply.not()) });

  // A poll or a wait begins once all earlier replies are in, so any later word is the poll's own.
  const { begun, elapsed } = m.regs({
    begun: reg(bool, { reset: false }),
    elapsed: reg(uint(32), { reset: 0 }),
  });
  const { isTiming, isLate, isMatch } = m.named({
    isTiming: is('poll').or(is('wait')).and(begun.or(isSettled)),
    isLate: elapsed.eq(row.clocks),
    isMatch: reply.readData.and(row.mask).eq(row.data),
  });
  const isPolling = is('poll').and(isTiming);
  const endsPoll = isPolling.and(returns).and(isMatch.or(isLate));
  const endsWait = is('wait').and(isTiming).and(isLate);
  rows.ready.set(anyOf([writes, reads.and(is('read')), endsPoll, endsWait]));
  begun.next(isTiming.and(rows.ready.not()));
  m.when(isTiming.and(isLate.not()), () => elapsed.next(elapsed.addWrap(1)));
  m.when(rows.ready, () => elapsed.next(0));
  h.busy(returns.or(isTiming.and(isLate.not())));

  const read = is('read').or(isPolling.and(isSettled)).and(options.read);
  const write = is('write').and(options.write);
  driveCommand(h, name, port, { row, read, write, isFirst: burst.isFirst });

  const code = (key: keyof typeof replyCodes): UInt => uint(2).of(replyCodes[key]);
  const readCode = mux(isPolling, mux(isMatch, code('poll'), code('timeout')), code('read'));
  const isReply = anyOf([returns.and(isPolling.not()), endsPoll, reply.writeResponseValid]);
  h.capture(`${name}_replies`, isReply, {
    op: mux(returns, readCode, code('write')),
    data: mux(returns, reply.readData, 0),
    ...(options.response && { response: reply.response }),
  });
}

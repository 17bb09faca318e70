import { synchronizeReset } from '@ip/blocks';
import { anyOf, bool, pack, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Inside, ModuleDefinition } from '@ip/hdl';
import type { Config } from '../config.js';
import { driveAnalog } from './analog.js';
import { askForPauses, obeyPauses } from './flow.js';
import { status } from './parts.js';
import { domains, ports, type Ports } from './ports.js';
import { receiveFront } from './rx/front.js';
import { receivePorts } from './rx/ports.js';
import { valueOf, type Kind } from './rx/tokens.js';
import { trainLink } from './training.js';
import { sendRows } from './tx/line.js';
import { priorityRows } from './tx/priority.js';
import { regularRows } from './tx/regular.js';

const resetBy = (m: Builder, reset: Bool): Builder =>
  m.in(m.domain.withReset(reset, { async: true }));

/** Rises with the master reset, and falls `resetClocks` after that has been synchronized. */
function stretchReset(m: Builder, { resetClocks }: Config): Bool {
  const released = resetBy(m, synchronizeReset(m, 'master_reset', m.domain.inReset));
  const waited = released.reg('reset_count', uintUpTo(resetClocks - 1), { reset: 0 });
  const isWaiting = waited.ne(resetClocks - 1);
  m.when(isWaiting, () => waited.next(waited.addWrap(1)));
  return released.delay('is_resetting', isWaiting, { reset: true });
}

export function rtl(top: Builder, io: Inside<Ports>, c: Config): void {
  const isResetting = stretchReset(top, c);
  const m = resetBy(top, isResetting);
  const recovered = top.in('rx');
  const isUnlocked = isResetting.or(io.transceiver_locked.not());
  const rx = resetBy(recovered, synchronizeReset(recovered, 'rx_reset', isUnlocked));
  io.transceiver_reset.set(isResetting);
  driveAnalog(io, c);

  const pins = { bits: io.rx_bits, signalDetect: io.signal_detect };
  const front = receiveFront(rx.scope('rx'), m.scope('rx'), c, pins);
  const isFault = m.reg('is_fault', bool, { reset: false });
  const link = trainLink(m.scope('link'), c, front, isFault);
  const { isUp, heard } = link;
  const readers = { regular: io.r, priority: io.rh };
  const received = receivePorts(m.scope('rx'), c, readers, { ...link, ...front });

  const { valid, value: token } = front.token;
  const hears = (kind: Kind): Bool => valid.and(link.isAccepting).and(token.kind.eq(kind));
  const flow = c.flowControl ? askForPauses(m.scope('flow'), c, received.buffers, isUp) : undefined;
  const pause = { valid: hears('pause'), value: valueOf(token) };
  const isPaused = c.flowControl
    ? obeyPauses(m.scope('pause'), pause, heard.valid.and(heard.value.holds))
    : bool.of(false);

  const ack = { valid: hears('ack'), value: valueOf(token).truncate(4) };
  const replies = { isUp, isPaused, ack, isNack: hears('nack') };
  const priority = c.priority && priorityRows(m.scope('priority'), c, c.priority, io.th!, replies);
  const regular = c.regular && regularRows(m.scope('regular'), c, c.regular, io.t!, isUp);
  const bits = sendRows(m.scope('tx'), c, {
    isUp,
    isPaused,
    step: link.step,
    status: status.of({ ...link.says, holds: flow?.holds ?? false, oldest: priority?.oldest ?? 0 }),
    messages: [flow?.pauses, received.replies].filter((each) => each !== undefined),
    ports: [
      priority && ({ name: 'priority', rows: priority.rows } as const),
      regular && ({ name: 'regular', rows: regular } as const),
    ].filter((each) => each !== undefined),
  });
  io.tx_bits.set(bits);

  const overflows = received.buffers.map(({ buffer }) => buffer.overflows);
  isFault.next(anyOf(overflows).or(priority?.givesUp ?? false));
  const delayed = (name: string, flag: Bool): Bool => m.delay(name, flag, { reset: false });
  const flags = [
    isUp,
    link.isDead,
    delayed('went_down', delayed('was_up', isUp).and(isUp.not())),
    delayed('had_data_error', received.isDataError),
    delayed('was_oversize', priority?.isOversize ?? bool.of(false)),
  ];
  io.status_port.set(pack(flags).extend(16));
}

export const endModule: ModuleDefinition<Config, Ports> = { name: 'far_end', domains, ports, rtl };

import { defineModule, mux, sint, uint } from '@ip/hdl';
import { avalonSlave, defineRegisterMap, serveRegisters, type AvalonMmOptions } from '../index.js';

export const timerMap = defineRegisterMap({
  name: 'timer',
  dataWidth: 32,
  registers: {
    control: {
      offset: 0,
      doc: 'Starts the timer',
      fields: {
        running: { access: 'readWrite', doc: 'Clears itself at the end' },
        bump: { offset: 1, access: 'pulse', doc: 'Counts one' },
        limit: { offset: 4, width: 16, access: 'readWrite', reset: 0x1234, doc: 'Clocks to run' },
        secret: { offset: 24, width: 8, access: 'writeOnly', reset: 7, doc: 'Added to the sum' },
      },
    },
    events: {
      offset: 1,
      doc: 'What has happened',
      fields: {
        flags: { width: 2, access: 'writeOneToClear', reset: 2, doc: 'Bit 0: the time is up' },
        stuck: { offset: 8, access: 'writeOneToClear', doc: 'Raised on every clock' },
      },
    },
    counts: {
      offset: 2,
      doc: 'What the core has seen',
      fields: {
        bumps: { width: 8, access: 'readOnly', doc: 'Clocks with bump high' },
        reads: { offset: 8, width: 8, access: 'readOnly', doc: 'Earlier reads of this register' },
        sum: { offset: 16, width: 16, signed: true, access: 'readOnly', doc: 'Taps and secret' },
      },
    },
    taps: {
      offset: 4,
      count: 2,
      stride: 2,
      doc: 'Numbers to add',
      fields: {
        value: { width: 8, signed: true, access: 'readWrite', reset: [-1, 5], doc: 'A tap' },
      },
    },
    version: {
      offset: 5,
      doc: 'Lies between the taps',
      fields: { value: { width: 32, access: 'constant', reset: 0xad000003, doc: 'The version' } },
    },
  },
});

/** Uses every kind of field. With `waitrequest`, it holds commands up on two clocks of three. */
export const timer = defineModule({
  name: 'timer',
  ports: (options: AvalonMmOptions) => ({ csr: avalonSlave(options) }),
  rtl(m, { csr }) {
    const phase = m.reg('phase', uint(2), { reset: 0 });
    phase.next(mux(phase.eq(2), 0, phase.addWrap(1)));
    const wait = csr.options.waitRequest && phase.ne(0);
    const { control, events, counts, taps } = serveRegisters(m, 'csr', csr, timerMap, { wait });

    const elapsed = m.reg('elapsed', uint(16), { reset: 0 });
    const isUp = control.running.and(elapsed.eq(control.limit));
    elapsed.next(mux(control.running, elapsed.addWrap(1), 0));
    m.when(isUp, () => control.running.next(false));
    events.flags.raised.set(isUp.bits.extend(2));
    events.stuck.raised.set(true);

    for (const [name, event] of [
      ['bumps', control.bump],
      ['reads', counts.isRead],
    ] as const) {
      const count = m.reg(name, uint(8), { reset: 0 });
      m.when(event, () => count.next(count.addWrap(1)));
      counts[name].set(count);
    }
    const sum = taps[0]!.value.add(taps[1]!.value).add(control.secret.toSigned());
    counts.sum.set(sum.extend(sint(16)));
  },
});

import { bool, elaborate, input, output } from '@ip/hdl';
import { Simulator } from '@ip/sim';
import { expect, it } from 'vitest';
import { configOf } from './config.testing.js';
import { endModule } from './ends.js';

/** Both ends with a reset each. The writer sends one-word packets that count, as fast as it may. */
const pair = {
  name: 'pair',
  domains: () => ({ line: 'inherited', status: 'inherited' }),
  ports: () => ({ rx_held: input(bool), tx_held: input(bool), delivers: output(bool) }),
  rtl(m, io) {
    const end = (direction, reset, others) => {
      const line = m.domain.withReset(m.delay(`${direction}_reset`, reset, { reset: true }));
      return m.instance(direction, endModule, configOf({ direction, dataPathWidth: 32 }), {
        line,
        ...others,
      });
    };
    const status = m.in('status');
    const rx = end('rx', io.rx_held);
    const tx = end('tx', io.tx_held, { status: status.domain, system: status.domain });
    rx.rctl.set(tx.tctl);
    rx.rdat.set(tx.tdat);
    tx.tstat.set(status.delay('stat', rx.rstat, { reset: 3, crossing: 'data' }));
    for (const pin of [
      rx.ctl_rd_abuf_flush,
      rx.ctl_ry_rsfrm,
      rx.ctl_ry_dip2err_ins,
      tx.ctl_ts_rsfrm,
    ])
      pin.set(false);

    const sent = m.reg('sent', tx.a0.word.dat.type, { reset: 0 });
    m.when(tx.a0.dav, () => sent.next(sent.addWrap(1)));
    tx.a0.drive({
      ena: tx.a0.dav,
      word: { dat: sent, sop: true, eop: true, mty: 0, err: false, par: 0, adr: 0 },
    });
    rx.a0.ena.set(true);
    const last = m.reg('last', sent.type, { reset: 0 });
    m.when(rx.a0.fire, () => last.next(rx.a0.word.dat));
    io.delivers.set(rx.a0.fire.and(rx.a0.word.err.not()).and(rx.a0.word.dat.eq(last.addWrap(1))));
  },
};

it('comes up with either end released first, and again after either is reset', () => {
  const sim = new Simulator(elaborate(pair), {
    periods: { line_clk: 10, status_clk: 40 },
    lateSynchronizers: true,
  });
  const deliversWithin = (cycles) => sim.run({ cycles, until: 'delivers' }) < cycles;
  for (const [late, other] of [
    ['rx_held', 'tx_held'],
    ['tx_held', 'rx_held'],
  ]) {
    sim.poke(late, 1);
    sim.reset();
    expect(deliversWithin(500)).toBe(false);
    sim.poke(late, 0);
    expect(deliversWithin(300)).toBe(true);

    sim.poke(other, 1);
    sim.step(20);
    sim.poke(other, 0);
    expect([deliversWithin(30), deliversWithin(400)]).toEqual([false, true]);
  }
});

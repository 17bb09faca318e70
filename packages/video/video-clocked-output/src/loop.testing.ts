// An output core wired to an input core, each stream and the video on a clock of its own.
import { avalonSink, avalonSource, checkAvalonSt } from '@ip/avalon';
import { buildHarness, HarnessRun } from '@ip/bench';
import { bool, defineModule, inDomain, input, pack, uint } from '@ip/hdl';
import {
  beatColumns,
  blockOf,
  PacketGatherer,
  rowsOf,
  streamOptions,
  symbolColumns,
} from '@ip/video';

function loopOf(transmitter, receiver) {
  const options = streamOptions(transmitter.config.format);
  const clock = (name) => ({ clock: `${name}_clk`, reset: { name: `${name}_reset`, async: true } });
  return defineModule({
    name: 'loop',
    domains: () => ({ tx: clock('tx'), vid: clock('vid'), rx: clock('rx') }),
    ports: () => ({
      din: avalonSink(options),
      dout: inDomain('rx', avalonSource(options)),
      plugged: inDomain('vid', input(bool)),
    }),
    rtl(m, { din, dout, plugged }) {
      const clocks = (main) => ({ main: m.in(main).domain, vid: m.in('vid').domain });
      const near = m.instance('near', transmitter.module('near'), undefined, clocks('tx'));
      const far = m.instance('far', receiver.module('far'), undefined, clocks('rx'));
      for (const [from, to] of [
        [din, near.is],
        [far.is, dout],
      ]) {
        to.drive({ valid: from.valid, beat: from.beat });
        from.ready.set(to.ready);
      }
      for (const name of ['vid_data', 'vid_datavalid', 'vid_h_sync', 'vid_v_sync', 'vid_f'])
        far[name]?.set(near[name]);
      far.vid_locked.set(plugged);
    },
  });
}

/** Low from one clock of the harness's domain to another. */
function outside(h, name, [from, to] = [0, 0]) {
  const clocks = h.m.reg(name, uint(32), { reset: 0 });
  clocks.next(clocks.addWrap(1));
  return clocks.lt(from).or(clocks.ge(to));
}

/**
 * Sends packets round the loop, and gives what returns up to so many video packets. Each fault is a
 * span of clocks: the source is `starved`, the cable `unplugged`, or the sink `blocked`.
 */
export function loop(
  transmitter,
  receiver,
  packets,
  { fields, periods, faults = {}, isLate = false },
) {
  const { format } = transmitter.config;
  const names = symbolColumns(format);
  const harness = buildHarness({
    ...{ dut: loopOf(transmitter, receiver), params: undefined, quietClocks: 1 << 20, periods },
    connect(h, { din, dout, plugged }) {
      const { payload: row, valid: hasRow, ready } = h.feed('din', beatColumns(format));
      const valid = hasRow.and(din.accepts).and(outside(h, 'starved', faults.starved));
      const beat = {
        data: pack(names.map((name) => row[name])),
        sop: row.marks.bit(0),
        eop: row.marks.bit(1),
      };
      din.drive({ valid, beat: din.beat.type.of({ ...beat, channel: 0, error: 0, empty: 0 }) });
      ready.set(valid);
      plugged.set(outside(h.in('vid'), 'unplugged', faults.unplugged));

      const rx = h.in('rx');
      dout.ready.set(outside(rx, 'blocked', faults.blocked));
      checkAvalonSt(rx.m, 'dout', dout);
      const symbols = names.map((name, lane) => [
        name,
        dout.beat.data.shr(format.bits * lane).truncate(format.bits),
      ]);
      rx.capture('dout', dout.fire, {
        marks: pack([dout.beat.sop, dout.beat.eop]),
        ...Object.fromEntries(symbols),
      });
    },
  });
  const run = new HarnessRun(harness, { lateSynchronizers: isLate });
  function* captures() {
    for (const packet of packets)
      yield* run.push({ din: rowsOf(format, [blockOf(format, packet)]) });
    yield* run.finish();
  }

  const [gatherer, returned] = [new PacketGatherer({ name: 'dout', format }), []];
  for (const { dout } of captures()) {
    for (const packet of gatherer.add(dout)) {
      returned.push(packet);
      if (returned.filter(({ kind }) => kind === 'video').length === fields) return returned;
    }
  }
  return returned;
}

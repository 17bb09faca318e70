import { avalonBeat, driveAvalonSt, monitorAvalonSt } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import type { IntFormat } from '@ip/common';
import { mux, type Outside } from '@ip/hdl';
import type { EncoderConfig } from '../params.js';
import type { Ports } from '../rtl/ports.js';

const unsigned = (width: number): IntFormat => ({ width, signed: false });

function drive(h: Harness, dut: Outside<Ports>, config: EncoderConfig): void {
  const rows = h.feed('input', {
    dat: unsigned(config.inputWidth),
    sop: unsigned(1),
    eop: unsigned(1),
    sel_code: unsigned(config.selectWidth),
  });
  const beats = rows.map(({ dat, sop, eop }) =>
    avalonBeat(dut.sink.options).of({
      data: dat.bits,
      sop: sop.bit(0),
      eop: eop.bit(0),
      channel: 0,
      error: 0,
      empty: 0,
    }),
  );
  const moves = driveAvalonSt(h, 'sink', dut.sink, beats, { earlyValid: true });
  h.mark('input', moves);

  // Noise at all other times shows up a core that does not hold on to its code set.
  const noise = h.noise('sel_code').truncate(config.selectWidth);
  dut.sel_code.set(mux(moves.and(dut.sink.beat.sop), rows.payload.sel_code.bits, noise));
}

export function connect(h: Harness, dut: Outside<Ports>, config: EncoderConfig): void {
  drive(h, dut, config);

  const moves = monitorAvalonSt(h, 'source', dut.source);
  const { data, eop } = dut.source.beat;
  h.capture('output', moves, {
    dat: data,
    ...(dut.source_keep === undefined ? {} : { keep: dut.source_keep }),
    ...(dut.source_point === undefined ? {} : { point: dut.source_point }),
    eop,
    end_state: mux(eop, dut.end_state, 0),
  });
  h.mark('output', moves);

  const earlier = h.m.delay('earlier_error', dut.error, { reset: 0 });
  h.capture('errors', dut.error.ne(earlier), { error: dut.error });
}

import { monitorAvalonSt } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import { delayLine } from '@ip/blocks';
import type { Entry, Wrapper } from '@ip/core';
import { bool, type Bool, type Signal } from '@ip/hdl';
import type { ViterbiConfig } from '../config.js';
import { countLatency, readOutputs, type ViterbiOutside } from '../rtl/ports.js';
import { statusLatency } from '../rtl/timing.js';
import { driveSink } from './drive.js';
import { listDecoded } from './listing.js';
import { inputColumns } from './rows.js';

function withBits(row: Record<string, Signal>): Record<string, Signal> {
  return Object.fromEntries(Object.entries(row).filter(([, { type }]) => type.width > 0));
}

function captureOutput(h: Harness, dut: ViterbiOutside, config: ViterbiConfig, moves: Bool): void {
  const { decbit, numerr } = readOutputs(config, dut);
  const later = <S extends Signal>(name: string, value: S): S =>
    delayLine(h.m, `output_${name}`, value, { depth: countLatency, start: 'reset' });
  const framing = config.hasPackets ? { eop: later('eop', dut.source.beat.eop) } : undefined;
  const row = withBits({ decbit: later('bit', decbit), ...framing, numerr });
  h.capture('output', later('moves', moves), row);
}

/** Captures the status ports while they show each packet's last step. */
function captureStatus(h: Harness, dut: ViterbiOutside, config: ViterbiConfig, entry: Entry): void {
  const { m } = h;
  const { fire, sop, eop } = entry;
  const isOpen = m.reg('packet_is_open', bool, { reset: false });
  const belongs = sop.or(isOpen);
  m.when(fire, () => isOpen.next(belongs.and(eop.not())));

  // A packet that is cut short shows until the clock before the next one's first step does.
  const ended = m.delay('packet_ended', fire.and(belongs).and(eop), { reset: false });
  const isCut = fire.and(sop).and(isOpen);
  const depth = statusLatency(config) - 1;
  const shows = delayLine(m, 'status_shows', ended.or(isCut), { depth, start: 'reset' });
  const { normalizations, bestmet, bestadd } = readOutputs(config, dut);
  h.capture('status', shows, withBits({ normalizations, bestmet, bestadd }));
}

export function connect(
  h: Harness,
  dut: ViterbiOutside,
  config: ViterbiConfig,
  wrapper?: Wrapper,
): void {
  const rows = h.feed('input', inputColumns(config));
  const enters = driveSink(h, dut, config, rows);
  const leaves = monitorAvalonSt(h, 'source', dut.source);
  h.mark('input', enters);
  h.mark('output', leaves);

  const { sop, eop } = dut.sink.beat;
  const entry = wrapper?.entering('sink') ?? { fire: enters, sop, eop };
  if (config.hasPackets && !config.isTailBiting) captureStatus(h, dut, config, entry);
  captureOutput(h, dut, config, leaves);
  const { error } = dut;
  h.capture('error', error.ne(h.m.delay('earlier_error', error, { reset: 0 })), { error });

  const bit = readOutputs(config, dut).decbit.any();
  listDecoded(h, config, { moves: enters, row: rows.payload }, { moves: leaves, bit });
}

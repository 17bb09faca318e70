import { avalonBeat, driveAvalonSt, monitorAvalonSt } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import { counter, streamOf } from '@ip/blocks';
import { range } from '@ip/common';
import type { Wrapper } from '@ip/core';
import { bool, mux, uint, type Bool, type Int, type Struct } from '@ip/hdl';
import type { FirConfig } from '../config.js';
import { periodTimer } from '../rtl/intake.js';
import { timing } from '../rtl/plan.js';
import { sinkOptions, type FirOutside } from '../rtl/ports.js';
import { driveBus } from './bus.js';
import { inputColumns, operations } from './codec.js';

export type InputRow = Struct<Record<string, Int>>;

export function quietClocks(config: FirConfig): number {
  const busClocks = config.bus === undefined ? 0 : 64;
  return 2 * (timing(config).latency + config.clocksPerSample + config.source.slots) + busClocks;
}

/** Sends rows as frames. Without a ready port, keeping to the period is the sender's duty. */
function driveSink(
  h: Harness,
  dut: FirOutside,
  config: FirConfig,
  valid: Bool,
  row: InputRow,
): Bool {
  const m = h.m.scope('sink');
  const { perWire, lanes, wires } = config.sink;
  const moves = m.wire('moves', bool);
  const slot = counter(m, 'slot', { modulus: perWire, enable: moves });
  const isFirst = slot.value.eq(0);
  const isPaced = !config.backpressure && config.clocksPerSample > 1;
  const isOver = isPaced ? periodTimer(m, config.clocksPerSample, moves.and(isFirst)) : true;

  const data = range(wires).map((wire) => {
    const sample = row[`data${wire}`]!;
    const slotsInUse = config.channels - Math.floor(wire / lanes) * perWire;
    // The core must ignore a spare slot, so the zero that the row has there is inverted.
    const isSpare = slot.value.ge(Math.min(slotsInUse, perWire));
    return { sample: mux(isSpare, sample.not(), sample), bank: row[`bank${wire}`]?.bits ?? 0 };
  });
  const beat = { data, sop: isFirst, eop: slot.isLast, channel: 0, error: 0, empty: 0 };
  const beats = streamOf(m, 'beats', {
    valid: valid.and(isFirst.not().or(isOver)),
    payload: avalonBeat(sinkOptions(config)).of(beat),
  });
  moves.set(driveAvalonSt(h, 'ast_sink', dut.ast_sink, beats));
  h.mark('input', moves);
  return moves;
}

function watchSource(h: Harness, { ast_source: source }: FirOutside, config: FirConfig): void {
  const { m } = h;
  const { beat } = source;
  const moves = monitorAvalonSt(h, 'ast_source', source);
  const slot = counter(m, 'source_slot', { modulus: config.source.perWire, enable: moves });
  m.when(moves, () => {
    m.assert(beat.channel.eq(slot.value), 'ast_source_channel is not the slot number');
    m.assert(beat.sop.eq(slot.value.eq(0)), 'ast_source_sop does not mark the first slot');
    m.assert(beat.eop.eq(slot.isLast), 'ast_source_eop does not mark the last slot');
    m.assert(beat.error.eq(uint(2).zero), 'ast_source_error is set, though the input was good');
  });

  const columns = beat.data.items.map((value, wire) => [`data${wire}`, value] as const);
  h.capture('output', moves, Object.fromEntries(columns));
  h.mark('output', moves);
}

export function connect(h: Harness, dut: FirOutside, config: FirConfig, wrapper?: Wrapper): void {
  const rows = h.feed('input', inputColumns(config));
  const isBeat = rows.payload.operation?.eq(operations.beat) ?? bool.of(true);
  const beatMoves = driveSink(h, dut, config, rows.valid.and(isBeat), rows.payload);
  watchSource(h, dut, config);

  if (config.bus === undefined) {
    rows.ready.set(beatMoves);
    return;
  }
  const access = { valid: rows.valid.and(isBeat.not()), row: rows.payload };
  const isWorking = beatMoves.or(wrapper?.isBusy() ?? dut.ast_source.valid);
  const filter = { isWorking, clocks: quietClocks(config) };
  rows.ready.set(beatMoves.or(driveBus(h, dut, access, filter, wrapper)));
}

// The bench's side of the sink.
import { driveAvalonSt } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import { streamOf, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, mux, pack, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Int, Struct, UInt } from '@ip/hdl';
import type { ViterbiConfig } from '../config.js';
import { driveInputs, noSidebands, readOutputs, type ViterbiOutside } from '../rtl/ports.js';
import { finishingClocks } from '../rtl/timing.js';
import { fieldColumn, searchRoles } from './rows.js';

export type InputRow = Struct<Record<string, Int>>;

/** A column, with no bits if the core lacks its port. */
export const columnOf = (row: InputRow, name: string): UInt => row[name]?.bits ?? uint(0).zero;

/** The longest that the core can work in silence. */
export function quietClocks(config: ViterbiConfig): number {
  return finishingClocks(config) + 2 * (config.traceback + config.clocksPerBit) + 16;
}

/** High for the one clock on which a row that waits for the core to fall silent has done so. */
function awaitSilence(h: Harness, dut: ViterbiOutside, config: ViterbiConfig, waits: Bool): Bool {
  const limit = quietClocks(config);
  const silence = h.m.reg('silence', uintUpTo(limit), { reset: 0 });
  const isOver = silence.eq(limit);
  h.m.when(dut.source.accepts.and(isOver.not()), () => silence.next(silence.addWrap(1)));
  h.m.when(dut.source.valid.or(dut.sink.fire), () => silence.next(0));
  h.busy(waits);
  return h.m.name('has_drained', waits.and(isOver));
}

/**
 * Finds the rotation as a receiver would: tries each on a packet, and keeps the one that left
 * `numerr` lowest. `advances` comes before each packet of the search.
 */
function searchRotation(m: Builder, role: UInt, advances: Bool, numerr: UInt, width: number): UInt {
  const { rotation, best, fewest } = m.regs({
    rotation: reg(uint(width), { reset: 0 }),
    best: reg(uint(width), { reset: 0 }),
    fewest: reg(numerr.type, { reset: 0 }),
  });
  const hasFallen = m.name('has_fallen', rotation.eq(0).or(numerr.lt(fewest)));
  m.when(advances.and(role.ne(searchRoles.none)), () => {
    m.when(hasFallen, () => {
      best.next(rotation);
      fewest.next(numerr);
    });
    rotation.next(mux(role.eq(searchRoles.firstTrial), 0, rotation.addWrap(1)));
    m.when(role.eq(searchRoles.settled), () => rotation.next(mux(hasFallen, rotation, best)));
  });
  return rotation;
}

/** Sends the rows, with noise on each bus whenever the core should ignore it. High on a beat. */
export function driveSink(
  h: Harness,
  dut: ViterbiOutside,
  config: ViterbiConfig,
  rows: Stream<InputRow>,
): Bool {
  const m = h.m.scope('sink');
  const column = (name: string): UInt => columnOf(rows.payload, name);
  const [sop, eop] = [column('sop').any(), column('eop').any()];
  const [clears, searches] = [column('ber_clear').any(), column('search').any()];

  const hasWaited = m.reg('has_waited', bool, { reset: false });
  const waits = m.name('waits', rows.valid.and(clears.or(searches)).and(hasWaited.not()));
  const hasDrained = awaitSilence(h, dut, config, waits);
  const beats = streamOf(m, 'beats', {
    valid: rows.valid.and(waits.not()),
    payload: dut.sink.beat.type.of({ ...noSidebands, sop, eop }),
  });
  const moves = driveAvalonSt(h, 'sink', dut.sink, beats, { framing: false, earlyValid: true });
  rows.ready.set(moves);
  hasWaited.next(hasWaited.or(hasDrained).and(moves.not()));

  let rotation = column('state_node_sync');
  if (config.nodeSync) {
    const { numerr } = readOutputs(config, dut);
    const found = searchRotation(
      m.scope('search'),
      column('search'),
      hasDrained,
      numerr,
      rotation.width,
    );
    m.assert(moves.and(searches).and(found.ne(rotation)).not(), 'the search took a wrong rotation');
    rotation = mux(searches, found, rotation);
  }

  const noise = h.noise('sink_buses');
  const onlyWhen = (isMeant: Bool, value: UInt): UInt =>
    mux(isMeant.and(moves), value, pack([noise, noise, noise, noise]).truncate(value));
  const isFresh = m.reg('is_fresh', bool, { reset: !config.hasPackets });
  m.when(moves, () => isFresh.next(false));
  const [always, opens] = [bool.of(true), sop.or(isFresh)];
  const hasEndState = eop.and(column('tb_type').any());
  driveInputs(dut, {
    rr: onlyWhen(always, pack(range(config.fields).map((field) => column(fieldColumn(field))))),
    eras_sym: onlyWhen(always, column('eras_sym')),
    sel_code: onlyWhen(opens, column('sel_code')),
    state_node_sync: onlyWhen(opens, rotation),
    tb_length: onlyWhen(opens, column('tb_length')),
    bm_init_state: onlyWhen(opens, column('bm_init_state')),
    bm_init_value: onlyWhen(opens, column('bm_init_value')),
    tb_type: onlyWhen(eop, column('tb_type')),
    tr_init_state: onlyWhen(hasEndState, column('tr_init_state')),
    ber_clear: hasDrained.and(clears).bits.truncate(config.widths.ber_clear),
  });
  return moves;
}

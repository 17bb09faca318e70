import type { Harness } from '@ip/bench';
import { counter } from '@ip/blocks';
import { ceilDiv, range } from '@ip/common';
import type { Bench, Wrapper } from '@ip/core';
import { allOf, bool, mux, pack, uint } from '@ip/hdl';
import type { Bool, Builder, Outside, UInt } from '@ip/hdl';
import { elementRows, elementWidth, falseStart, matrixCodec, matrixLines } from '@ip/matrix';
import type { Matrix } from '@ip/matrix';
import type { InvConfig, InvParams } from './params.js';
import { namesOf, type InvPorts } from './rtl/index.js';
import { clocksOf } from './rtl/schedule.js';
import { randomParams, stimulus } from './stimulus.js';

interface Pace {
  readonly enters: Bool;
  readonly leaves: Bool;
}

/** Checks `busy`, `done` and the bursts. High from a matrix's last element until its inverse's. */
function followProtocol(
  m: Builder,
  config: InvConfig,
  dut: Outside<InvPorts>,
  { enters, leaves, isChecked }: Pace & { isChecked: Bool },
): Bool {
  const n = config.dimension;
  const loaded = counter(m, 'loaded', { modulus: n * n, enable: enters });
  const column = counter(m, 'column', { modulus: n, enable: leaves });
  const row = counter(m, 'row', { modulus: n, enable: leaves.and(column.isLast) });
  const ends = allOf([leaves, column.isLast, row.isLast]);
  const flag = (name: string, rises: Bool, falls: Bool): Bool => {
    const held = m.reg(name, bool, { reset: false });
    held.next(rises.or(held.and(falls.not())));
    return held;
  };
  const isWorking = flag('is_working', enters.and(loaded.isLast), ends);
  const isBusy = flag('is_busy', enters, ends);
  const isDone = flag('is_done', ends, enters);
  const endedRow = flag('ended_row', leaves.and(column.isLast), isChecked);

  m.when(isChecked, () => {
    m.assert(dut[namesOf(config).busy]!.eq(isBusy), 'busy is not high for just the matrix');
    m.assert(dut.done.eq(isDone), 'done is not high from the last output to the next load');
    m.assert(dut.outvalid.or(column.value.eq(0)), 'a burst stopped inside its row');
    m.assert(dut.outvalid.and(endedRow).not(), 'two rows have no gap between them');
  });
  return isWorking;
}

/** With stalls, it also drops `enable`, and raises `load` while the core must ignore it. */
function paceOfPins(h: Harness, dut: Outside<InvPorts>, config: InvConfig, waiting: Bool): Pace {
  const { sendsJunk, isOver } = falseStart(h, config.asyncClear);
  const enabled = config.clockEnable ? h.stall('freeze').not() : bool.of(true);
  const pace = { enters: h.m.wire('enters', bool), leaves: dut.outvalid.and(enabled) };
  const isChecked = isOver.and(enabled);
  const isWorking = followProtocol(h.m, config, dut, { ...pace, isChecked });

  const isOffered = allOf([waiting, isOver, isWorking.not()]);
  const isIgnored = allOf([isOver, isWorking.or(enabled.not()), h.stall('stray')]);
  pace.enters.set(allOf([isOffered, enabled, h.stall('idle').not()]));
  dut.enable?.set(enabled);
  dut.load.set(pace.enters.or(isIgnored).or(sendsJunk));
  h.busy(isOffered);
  h.mayHoldUp(enabled.not());
  return pace;
}

function noiseOf(h: Harness, width: number): UInt {
  const word = h.noise('data');
  return pack(range(ceilDiv(width, word.width)).map(() => word)).truncate(width);
}

function connect(h: Harness, dut: Outside<InvPorts>, config: InvConfig, wrapper?: Wrapper): void {
  const names = namesOf(config);
  const width = elementWidth(config);
  const rows = h.feed('input', { data: uint(width) });
  const { enters, leaves } =
    wrapper === undefined
      ? paceOfPins(h, dut, config, rows.valid)
      : { enters: wrapper.send('matrix', rows.valid), leaves: wrapper.received('inverse') };
  if (wrapper !== undefined) {
    dut.enable?.set(true);
    dut.load.set(enters);
  }
  dut[names.datain]!.set(mux(enters, rows.payload.data.bits, noiseOf(h, width)));
  rows.ready.set(enters);
  h.capture('output', leaves, { data: dut[names.dataout]! });
  h.mark('input', enters);
  h.mark('output', leaves);
}

export const bench: Bench<InvParams, InvConfig, InvPorts, readonly Matrix[], Matrix[]> = {
  connect,
  quietClocks: (config) => clocksOf(config).afterLoading,
  codec: (config) =>
    matrixCodec<Matrix>(config.shape, (matrices) => ({
      input: elementRows('the matrix', matrices, config.shape, config),
    })),
  stimulus,
  lines: matrixLines,
  randomParams,
};

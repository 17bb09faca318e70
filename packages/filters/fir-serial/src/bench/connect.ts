import type { Harness } from '@ip/bench';
import { counter } from '@ip/blocks';
import type { Wrapper } from '@ip/core';
import { bool, concat, mux, type Bool, type Int } from '@ip/hdl';
import type { SerialFirConfig } from '../config.js';
import { isOverAfter } from '../rtl/intake.js';
import { drainClocks } from '../rtl/plan.js';
import { partsOnBus, type SerialFirOutside } from '../rtl/ports.js';
import { inputColumns, laneNames, operations } from './codec.js';
import { checkParts, checkPins } from './rules.js';

export function quietClocks(config: SerialFirConfig): number {
  return drainClocks(config);
}

/** Sends a word on `din` as soon as the period allows, or later at random. High when it goes. */
function sendSample(
  h: Harness,
  dut: SerialFirOutside,
  config: SerialFirConfig,
  { valid, word }: { valid: Bool; word: Int },
  wrapper: Wrapper | undefined,
): Bool {
  const m = h.m.scope('send');
  const sends = m.wire('now', bool);
  const isDue = isOverAfter(m.scope('pace'), config.inputPeriod, sends);
  sends.set(wrapper?.send('samples', valid) ?? valid.and(isDue).and(h.stall('idle').not()));
  if (wrapper === undefined) h.busy(valid);

  dut.irdy.set(sends);
  // The core must read its buses only with their strobes, so at other times they are wrong.
  dut.din.set(mux(sends, word, word.not()));
  dut.real_in?.set(sends.and(counter(m, 'part', { modulus: 2, enable: sends }).isLast.not()));
  h.mark('input', sends);
  return sends;
}

export function connect(
  h: Harness,
  dut: SerialFirOutside,
  config: SerialFirConfig,
  wrapper?: Wrapper,
): void {
  const names = laneNames(config);
  const rows = h.feed('input', inputColumns(config));
  const { operation } = rows.payload;
  const word = concat(...names.map((name) => rows.payload[name]!)).as(dut.din.type);
  const rowIs = (kind: number): Bool => rows.valid.and(operation?.eq(kind) ?? true);
  const sends = sendSample(h, dut, config, { valid: rowIs(operations.sample), word }, wrapper);

  if (wrapper === undefined) checkPins(h, dut, config);
  checkParts(h, dut);
  const results = partsOnBus(config, dut.dout).map((part, lane) => [names[lane]!, part] as const);
  h.capture('output', dut.ordy, Object.fromEntries(results));
  h.mark('output', dut.ordy);

  if (dut.loadc === undefined) {
    rows.ready.set(sends);
    return;
  }
  // A load waits for earlier results to leave. It cannot idle, since that would restart it.
  const loads = h.m.wire('loads', bool);
  const isStill = isOverAfter(h.m.scope('still'), quietClocks(config), sends.or(loads));
  const mayLoad = h.m.delay('isOutOfReset', bool.of(true), { reset: false });
  // A wrapper does the waiting itself, and needs only a gap between two loads.
  const mayStart = wrapper ? h.m.delay('loaded', loads, { reset: false }).not() : isStill;
  const isWord = rowIs(operations.firstWord).and(mayStart).or(rowIs(operations.furtherWord));
  loads.set(wrapper?.send('reload', isWord) ?? isWord.and(mayLoad));
  dut.loadc.set(loads);
  dut.coeff!.set(mux(loads, word, word.not()));
  rows.ready.set(sends.or(loads));
}

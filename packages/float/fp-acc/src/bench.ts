import type { Harness } from '@ip/bench';
import { ceilDiv, range } from '@ip/common';
import type { Wrapper } from '@ip/core';
import { mapPorts, portWidth, type OperatorConfig } from '@ip/float';
import { allOf, bool, concat, mux, reg, uint } from '@ip/hdl';
import type { Bool, Outside, UInt, Wire } from '@ip/hdl';
import type { AccPorts } from './rtl/index.js';

/** When terms move, and the controls that make it so. */
interface Pace {
  readonly enters: Bool;
  readonly leaves: Bool;
  readonly enabled: Bool;
  /** No term has entered since `areset`. */
  readonly isCleared: Bool;
}

/** In a run with stalls, some sets are started by `areset` instead of by `n`. */
function paceOfPins(
  h: Harness,
  { signature, latency }: OperatorConfig,
  { waiting, startsSet, outputs }: { waiting: Bool; startsSet: Bool; outputs: UInt },
): Pace {
  const { m } = h;
  const { underWay, draining, clearing, isCleared } = m.regs({
    underWay: reg(uint(latency), { reset: 0 }),
    draining: reg(bool, { reset: false }),
    clearing: reg(bool, { reset: false }),
    isCleared: reg(bool, { reset: false }),
  });
  const enabled = signature.enable === undefined ? bool.of(true) : h.stall('freeze').not();
  const isReady = allOf([waiting, h.stall('idle').not(), draining.not(), clearing.not()]);
  const wantsClear = allOf([isReady, startsSet, isCleared.not(), h.stall('clear')]);
  const enters = m.name('enters', allOf([isReady, enabled, wantsClear.not()]));

  const isDrained = draining.and(underWay.eq(0));
  draining.next(wantsClear.or(draining.and(isDrained.not())));
  clearing.next(isDrained);
  isCleared.next(clearing.or(isCleared.and(enters.not())));
  h.resetDesign(clearing);
  m.when(clearing.or(isCleared), () => m.assert(outputs.eq(0), 'an output is not 0 after areset'));

  m.when(enabled, () => underWay.next(concat(underWay, enters).truncate(latency)));
  h.busy(waiting.or(underWay.ne(0)));
  return { enters, leaves: underWay.msb.and(enabled), enabled, isCleared };
}

/** Between terms the inputs are zero, which adds nothing, or noise while the core is frozen. */
export function connect(
  h: Harness,
  dut: Outside<AccPorts>,
  config: OperatorConfig,
  wrapper?: Wrapper,
): void {
  const { inputs, outputs } = config.signature;
  const columns = mapPorts(inputs, (encoding) => uint(portWidth(encoding)));
  const rows = h.feed('input', columns);
  const results = mapPorts(outputs, (_, name) => dut[name] as UInt);

  const { enters, leaves, enabled, isCleared } =
    wrapper === undefined
      ? paceOfPins(h, config, {
          waiting: rows.valid,
          startsSet: rows.payload.n!.bits.msb,
          outputs: concat(...Object.values(results)),
        })
      : {
          enters: wrapper.send('operands', rows.valid),
          leaves: wrapper.received('results'),
          enabled: bool.of(true),
          isCleared: bool.of(false),
        };
  dut.en?.set(enabled);
  for (const [name, { width }] of Object.entries(columns)) {
    const given = mux(isCleared.and(name === 'n'), 0, rows.payload[name]!.bits);
    const noise = range(ceilDiv(width, 32)).map((index) => h.noise(`${name}${index}`));
    const between = mux(enabled, 0, concat(...noise).truncate(width));
    (dut[name] as Wire<UInt>).set(wrapper === undefined ? mux(enters, given, between) : given);
  }
  rows.ready.set(enters);
  h.capture('output', leaves, results);
  h.mark('input', enters);
  h.mark('output', leaves);
}

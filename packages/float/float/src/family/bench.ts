import { Mismatch, rowCount, type Harness } from '@ip/bench';
import { ceilDiv, intArrayOf, range, Refusal } from '@ip/common';
import type { Codec, Wrapper } from '@ip/core';
import { allOf, bool, concat, mux, reg, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Outside, UInt, Wire } from '@ip/hdl';
import { patternText } from '../files/values.js';
import type { OperatorPorts } from './hardware.js';
import { fallbackOf, mapPorts, portWidth } from './signature.js';
import type { Encodings, OperatorConfig, Patterns } from './signature.js';

/** In a run with stalls, the core is cleared after about this many operations, again and again. */
const OPERATIONS_BETWEEN_CLEARS = 100;

/** A value for every input, or a refusal that names the one at fault. */
export function checkedOperands(inputs: Encodings, given: Patterns): Record<string, bigint> {
  return mapPorts(inputs, (encoding, name) => {
    const [value, width] = [given[name] ?? fallbackOf(encoding), portWidth(encoding)];
    if (typeof value === 'bigint' && BigInt.asUintN(width, value) === value) return value;
    const wanted = `a bit pattern of ${width} bits, as a bigint`;
    throw new Refusal(`the operand ${name} is ${String(value)}, but it must be ${wanted}`);
  });
}

/** When operations move, and the controls that make it so. */
interface Pace {
  readonly enters: Bool;
  readonly leaves: Bool;
  readonly enabled: Bool;
}

/** What the bench must know of an operator whose results depend on earlier operations. */
export interface OperatorState {
  /** Operands that leave the state as it is. The other inputs get noise between operations. */
  readonly idle: Patterns;
  /** Whether an operation drops the state, so that a clear may come before it. */
  startsAnew(operands: Readonly<Record<string, UInt>>): Bool;
}

/** Clears the core now and then, while its stages hold junk but no operation that counts. */
function clearInMidStream(
  h: Harness,
  { enters, isEmpty, mayClear }: { enters: Bool; isEmpty: Bool; mayClear: Bool },
): { waits: Bool; clears: Bool } {
  const { m } = h;
  const { sent, draining, clearing } = m.regs({
    sent: reg(uintUpTo(OPERATIONS_BETWEEN_CLEARS), { reset: 0 }),
    draining: reg(bool, { reset: false }),
    clearing: reg(bool, { reset: false }),
  });
  const isDue = sent.eq(OPERATIONS_BETWEEN_CLEARS);
  m.when(enters.and(isDue.not()), () => sent.next(sent.addWrap(1)));
  const starts = m.name('starts_draining', allOf([isDue, mayClear, h.stall('clear')]));
  m.when(starts, () => draining.next(true));
  clearing.next(draining.and(isEmpty));
  m.when(draining.and(isEmpty), () => {
    draining.next(false);
    sent.next(0);
  });
  h.resetDesign(clearing);
  return { waits: starts.or(draining).or(clearing), clears: clearing };
}

function checkControls(
  m: Builder,
  { signature, latency }: OperatorConfig,
  { outputs, enabled, clears }: { outputs: UInt; enabled: Bool; clears: Bool },
): void {
  const age = m.reg('age', uintUpTo(latency + 1), { reset: 0 });
  const isFilled = age.ge(latency);
  m.when(enabled.and(isFilled.not()), () => age.next(age.addWrap(1)));
  m.when(clears, () => age.next(0));

  if (signature.clear !== undefined) {
    const message = `an output is not 0 between ${signature.clear} and the first new result`;
    m.when(clears.or(isFilled.not()), () => m.assert(outputs.eq(0), message));
  }
  if (signature.enable !== undefined && latency > 0) {
    const wasFrozen = m.delay('was_frozen', enabled.not(), { reset: false });
    const held = outputs.eq(m.delay('earlier_outputs', outputs));
    const message = `an output changed while ${signature.enable} was low`;
    m.when(allOf([wasFrozen, isFilled, clears.not()]), () => m.assert(held, message));
  }
}

function paceOfPins(
  h: Harness,
  config: OperatorConfig,
  { waiting, mayClear, outputs }: { waiting: Bool; mayClear: Bool; outputs: UInt },
): Pace {
  const { m } = h;
  const { signature, latency } = config;
  const enabled = signature.enable === undefined ? bool.of(true) : h.stall('freeze').not();
  const enters = m.wire('enters', bool);
  const underWay = m.reg('under_way', uint(latency), { reset: 0 });
  const advanced = concat(underWay, enters);
  m.when(enabled, () => underWay.next(advanced.truncate(latency)));

  const { waits, clears } =
    signature.clear === undefined
      ? { waits: bool.of(false), clears: bool.of(false) }
      : clearInMidStream(h, { enters, isEmpty: underWay.eq(0), mayClear });
  enters.set(allOf([waiting, enabled, h.stall('idle').not(), waits.not()]));
  h.busy(waiting.or(underWay.ne(0)));
  checkControls(m, config, { outputs, enabled, clears });
  return { enters, leaves: advanced.msb.and(enabled), enabled };
}

function noiseOf(h: Harness, name: string, width: number): UInt {
  const words = range(ceilDiv(width, 32)).map((index) => h.noise(`${name}${index}`));
  return concat(...words).truncate(width);
}

/** Drives an operator's pins. Between operations its inputs get noise. High as an operation enters. */
export function connectOperator(
  h: Harness,
  dut: Outside<OperatorPorts>,
  config: OperatorConfig,
  wrapper?: Wrapper,
  state?: OperatorState,
): Bool {
  const { inputs, outputs, enable } = config.signature;
  const columns = mapPorts(inputs, (encoding) => uint(portWidth(encoding)));
  const rows = h.feed('input', columns);
  const results = mapPorts(outputs, (_, name) => dut[name] as UInt);

  const operands = mapPorts(inputs, (_, name) => rows.payload[name]!.bits);
  const mayClear = state === undefined ? bool.of(true) : rows.valid.and(state.startsAnew(operands));

  const { enters, leaves, enabled } =
    wrapper === undefined
      ? paceOfPins(h, config, {
          waiting: rows.valid,
          mayClear,
          outputs: h.m.name('outputs', concat(...Object.values(results))),
        })
      : {
          enters: wrapper.send('operands', rows.valid),
          leaves: wrapper.received('results'),
          enabled: bool.of(true),
        };
  if (enable !== undefined) (dut[enable] as Wire<Bool>).set(enabled);
  const between = (name: string, width: number): UInt => {
    const [idle, noise] = [state?.idle[name], noiseOf(h, name, width)];
    return idle === undefined ? noise : mux(enabled, idle, noise);
  };
  for (const [name, operand] of Object.entries(operands)) {
    const driven =
      wrapper === undefined ? mux(enters, operand, between(name, operand.width)) : operand;
    (dut[name] as Wire<UInt>).set(driven);
  }
  rows.ready.set(enters);
  h.capture('output', leaves, results);
  h.mark('input', enters);
  h.mark('output', leaves);
  return enters;
}

export function operatorLines(
  output: readonly (readonly Patterns[])[],
  { signature }: Pick<OperatorConfig, 'signature'>,
): string[] {
  return output.flat().map((results) =>
    Object.entries(signature.outputs)
      .map(([name, encoding]) => `${name}=${patternText(encoding, results[name]!)}`)
      .join(' '),
  );
}

export function operatorCodec({
  signature: { inputs, outputs },
}: OperatorConfig): Codec<readonly Patterns[], Patterns[]> {
  let owed = 0;
  return {
    encode(operations) {
      const checked = operations.map((operation) => checkedOperands(inputs, operation));
      owed += checked.length;
      const input = mapPorts(inputs, (encoding, name) => {
        const column = checked.map((operation) => operation[name]!);
        return intArrayOf(uint(portWidth(encoding)), column);
      });
      return { input };
    },
    decode({ output }) {
      owed -= rowCount(output);
      return range(rowCount(output)).map((row) =>
        mapPorts(outputs, (_, name) => BigInt(output![name]![row]!)),
      );
    },
    finish() {
      if (owed !== 0) throw new Mismatch(`${owed} operations gave no result`);
    },
  };
}

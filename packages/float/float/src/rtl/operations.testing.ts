import { bool, concat } from '@ip/hdl';
import { widthOf } from '../format.js';
import * as model from '../model/index.js';
import * as rtl from './index.js';

// An operation has its operands' formats, circuits that must all give the same word, and that word
// by the model. A word is the result's bits, three bits of its own and the five flags.

const flagsOf = (r) => concat(r.invalid, r.divideByZero, r.overflow, r.underflow, r.inexact);
const floatWord = (r) => concat(r.bits, r.isZero, r.isInfinite, r.isNan, flagsOf(r));
const classBits = { zero: 4, infinite: 2, infinity: 2, nan: 1, quietNan: 1, signalingNan: 1 };
const word = (bits, own, flags) => (bits << 8n) | BigInt((own << 5) | flags);

function floatOperation(operands, result, circuits, exact) {
  return {
    operands,
    resultWidth: widthOf(result),
    circuits: circuits.map((circuit) => (m, o, xs) => floatWord(circuit(m, o, ...xs))),
    expected(o, xs) {
      const { bits, flags } = exact(o, ...xs);
      return word(bits, classBits[model.classOf(result, bits)] ?? 0, flags);
    },
  };
}

const variants = (circuit, ...choices) =>
  choices.map(
    (choice) =>
      (m, o, ...xs) =>
        circuit(m, { ...o, ...choice }, ...xs),
  );

const adders = (subtract) =>
  variants(
    (m, o, a, b) => rtl.addCircuit(m, o, a, b, bool.of(subtract)),
    { optimize: 'speed' },
    { optimize: 'area' },
  );
const multipliers = variants(
  rtl.multiplyCircuit,
  { dedicatedMultiplier: true },
  { dedicatedMultiplier: false },
);
const dividers = variants(
  rtl.divideCircuit,
  { architecture: 'digit', optimize: 'speed' },
  { architecture: 'digit', optimize: 'area' },
  { architecture: 'multiplier', optimize: 'speed' },
);

export const arithmetic = {
  add: (f) => floatOperation([f, f], f, adders(false), model.floatAdd),
  subtract: (f) => floatOperation([f, f], f, adders(true), model.floatSubtract),
  multiply: (f) => floatOperation([f, f], f, multipliers, model.floatMultiply),
  divide: (f) => floatOperation([f, f], f, dividers, model.floatDivide),
  reciprocal: (f) => floatOperation([f], f, [rtl.reciprocalCircuit], model.floatReciprocal),
  sqrt: (f) => floatOperation([f], f, [rtl.sqrtCircuit], model.floatSqrt),
  fma: (f) => floatOperation([f, f, f], f, [rtl.fmaCircuit], model.floatFma),
};

export function compare(format, signaling) {
  const orders = { less: 8n, equal: 4n, greater: 2n, unordered: 1n };
  const circuit = (m, o, [a, b]) => {
    const r = rtl.compareCircuit(m, { ...o, signaling }, a, b);
    return concat(r.less, r.equal, r.greater, r.unordered, r.invalid.bits.extend(4).shl(4));
  };
  return {
    operands: [format, format],
    resultWidth: 4,
    circuits: [circuit],
    expected(o, [a, b]) {
      const { order, flags } = model.floatCompare({ ...o, signaling }, a, b);
      return word(orders[order], 0, flags);
    },
  };
}

export function floatToFloat(format, to, saturate = false) {
  const circuits = variants(rtl.floatToFloatCircuit, { to, saturate });
  const exact = (o, a) => model.floatToFloat({ ...o, to, saturate }, a);
  return floatOperation([format], to, circuits, exact);
}

export function fixedToFloat(from, format) {
  const exact = (o, a) => model.fixedToFloat({ ...o, from }, a);
  return floatOperation([from], format, variants(rtl.fixedToFloatCircuit, { from }), exact);
}

export function floatToFixed(format, to) {
  const circuit = (m, o, [a]) => {
    const r = rtl.floatToFixedCircuit(m, { ...o, to }, a);
    const flags = concat(r.invalid, r.inexact.bits.extend(4));
    return concat(r.bits, r.outOfRange, r.belowOneLsb, r.isNan, flags);
  };
  return {
    operands: [format],
    resultWidth: to.width,
    circuits: [circuit],
    expected(o, [a]) {
      const { bits, flags, outOfRange, belowOneLsb } = model.floatToFixed({ ...o, to }, a);
      const isNan = classBits[model.classOf(format, a)] === 1;
      return word(bits, 4 * outOfRange + 2 * belowOneLsb + isNan, flags);
    },
  };
}

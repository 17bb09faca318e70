// The interpreter shares `evaluate` with constant folding, so this checks both from outside.
import { maxOf, minOf, Random, range, wrapTo } from '@ip/common';
import { defineModule, elaborate, input, IntType, output, uint } from '@ip/hdl';
import type { Int, Signal, UInt } from '@ip/hdl';
import { describe, expect, it } from 'vitest';
import { Simulator } from '../index.js';
import { sweep } from './stimulus.testing.js';
import { randomType } from './values.testing.js';

/** `a` and `same` have one type, and `b` their signedness. */
type Operands<T, Amount = T> = { a: T; same: T; b: T; amount: Amount };
type Method = [
  (signals: Operands<Int, UInt>) => Signal,
  (values: Operands<bigint>) => bigint | boolean,
];

function methods(type: IntType, random: Random): Record<string, Method> {
  const { width, signed } = type;
  const target = { width: randomType(random).width, signed };
  const count = random.int(0, 70);
  const low = random.int(0, width);
  const taken = random.int(0, width - low);
  const wrap = (value: bigint): bigint => wrapTo(type, value);
  const bits = (value: bigint): bigint => BigInt.asUintN(width, value);
  const ones = (value: bigint): number =>
    [...bits(value).toString(2)].filter((d) => d === '1').length;
  const [min, max] = [minOf(target), maxOf(target)];
  const narrower = { width: taken, signed };

  return {
    add: [({ a, b }) => a.add(b), ({ a, b }) => a + b],
    sub: [({ a, b }) => a.sub(b), ({ a, b }) => a - b],
    mul: [({ a, b }) => a.mul(b), ({ a, b }) => a * b],
    neg: [({ a }) => a.neg(), ({ a }) => -a],
    abs: [({ a }) => a.abs(), ({ a }) => (a < 0n ? -a : a)],
    addWrap: [({ a, same }) => a.addWrap(same), ({ a, same }) => wrap(a + same)],
    subWrap: [({ a, same }) => a.subWrap(same), ({ a, same }) => wrap(a - same)],
    and: [({ a, same }) => a.and(same), ({ a, same }) => a & same],
    or: [({ a, same }) => a.or(same), ({ a, same }) => a | same],
    xor: [({ a, same }) => a.xor(same), ({ a, same }) => a ^ same],
    not: [({ a }) => a.not(), ({ a }) => wrap(~a)],
    eq: [({ a, b }) => a.eq(b), ({ a, b }) => a === b],
    ne: [({ a, b }) => a.ne(b), ({ a, b }) => a !== b],
    lt: [({ a, b }) => a.lt(b), ({ a, b }) => a < b],
    le: [({ a, b }) => a.le(b), ({ a, b }) => a <= b],
    gt: [({ a, b }) => a.gt(b), ({ a, b }) => a > b],
    ge: [({ a, b }) => a.ge(b), ({ a, b }) => a >= b],
    shl: [({ a }) => a.shl(count), ({ a }) => a << BigInt(count)],
    shr: [({ a }) => a.shr(count), ({ a }) => a >> BigInt(count)],
    shiftLeft: [({ a, amount }) => a.shiftLeft(amount), ({ a, amount }) => wrap(a << amount)],
    shiftRight: [({ a, amount }) => a.shiftRight(amount), ({ a, amount }) => a >> amount],
    extend: [({ a }) => a.extend(width + count), ({ a }) => a],
    truncate: [({ a }) => a.truncate(narrower), ({ a }) => wrapTo(narrower, a)],
    resize: [({ a }) => a.resize(target), ({ a }) => wrapTo(target, a)],
    saturate: [({ a }) => a.saturate(target), ({ a }) => (a < min ? min : a > max ? max : a)],
    toSigned: [({ a }) => a.toSigned(), ({ a }) => a],
    asSigned: [({ a }) => a.asSigned(), ({ a }) => BigInt.asIntN(width, a)],
    asUnsigned: [({ a }) => a.asUnsigned(), ({ a }) => bits(a)],
    slice: [
      ({ a }) => a.slice(low + taken - 1, low),
      ({ a }) => BigInt.asUintN(taken, a >> BigInt(low)),
    ],
    any: [({ a }) => a.any(), ({ a }) => a !== 0n],
    all: [({ a }) => a.all(), ({ a }) => ones(a) === width],
    parity: [({ a }) => a.parity(), ({ a }) => ones(a) % 2 === 1],
    ...(width > 0 && {
      msb: [({ a }) => a.msb, ({ a }) => bits(a) >= 1n << BigInt(width - 1)],
      bit: [({ a }) => a.bit(low % width), ({ a }) => (a >> BigInt(low % width)) & 1n],
      toBools: [({ a }) => a.toBools()[0], ({ a }) => a & 1n],
    }),
  };
}

const mapValues = (object: object, change: (value: never, key: string) => unknown) =>
  Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key, change(value as never, key)]),
  );

describe('each method of Int gives what bigint arithmetic does', () => {
  it.each(sweep(40))('for random types %i', (seed) => {
    const random = new Random(seed);
    const type = randomType(random);
    const other = new IntType(randomType(random).width, type.signed);
    const types = { a: type, same: type, b: other, amount: uint(random.int(0, 9)) };
    const checks = methods(type, random);
    const draw = () => mapValues(types, (of: IntType) => random.value(of));
    // Some operands are constants, so that folding is checked too.
    const fixed = Object.entries(draw()).filter(
      ([name]) => types[name].width === 0 || random.chance(0.25),
    );

    const arithmetic = defineModule({
      name: 'arithmetic',
      ports: () => ({
        ...mapValues(types, input),
        ...Object.fromEntries(
          Object.keys(checks).map((name) => [`${name}_of`, output(new IntType(402, true))]),
        ),
      }),
      rtl(_, io) {
        const constants = Object.fromEntries(
          fixed.map(([name, value]) => [name, types[name].of(value)]),
        );
        for (const [name, [build]] of Object.entries(checks)) {
          const result = build({ ...io, ...constants });
          io[`${name}_of`].set(('signed' in result ? result : result.bits).toSigned().extend(402));
        }
      },
    });
    const design = elaborate(arithmetic);

    for (const engine of ['interpreter', 'wasm'] as const) {
      const simulator = new Simulator(design, { engine });
      range(20).forEach(() => {
        const values = { ...draw(), ...Object.fromEntries(fixed) };
        for (const name in types) if (types[name].width > 0) simulator.poke(name, values[name]);
        expect(mapValues(checks, (_, name) => simulator.peek(`${name}_of`))).toEqual(
          mapValues(checks, ([, compute]: Method) => BigInt(compute(values))),
        );
      });
    }
  });
});

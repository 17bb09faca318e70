import { describe, expect, it } from 'vitest';
import * as wasm from './index.js';

const { after, block, br, brIf, brTable, choose, i32, loop, ret, select, when, whileLoop } = wasm;

function compiled(body: wasm.Body<['i32'], 'i32'>, memory?: WebAssembly.Memory) {
  const module = new wasm.ModuleBuilder();
  module.func({ params: ['i32'], result: 'i32', export: 'run' }, body);
  return wasm.instantiate<{ run(x: number): number }>(module.compile(), memory).run;
}

describe('control flow', () => {
  it('finds labels through nested blocks, loops and conditions', () => {
    const triangle = compiled(([n], local) => {
      const sum = local('i32');
      const count = block((done) =>
        loop((again) => [
          when(i32.eqz(n), br(done), sum.set(i32.add(sum, n))),
          brIf(done, i32.gtS(sum, i32.const(1000))),
          wasm.drop(n.tee(i32.sub(n, i32.const(1)))),
          br(again),
        ]),
      );
      return after(count, sum);
    });
    expect([0, 10, 600].map(triangle)).toEqual([0, 55, 1199]);
  });

  it('branches by table', () => {
    const run = compiled(([n]) => [
      block((other) => [
        block((one) => [block((zero) => brTable(n, [zero, one], other)), ret(i32.const(10))]),
        ret(i32.const(11)),
      ]),
      ret(i32.const(12)),
    ]);
    expect([0, 1, 2, -1].map(run)).toEqual([10, 11, 12, 12]);
  });

  it('tests a while loop first', () => {
    const run = compiled(([n]) =>
      after(whileLoop(i32.ltS(n, i32.const(9)), n.set(i32.add(n, n))), n),
    );
    expect([1, 9].map(run)).toEqual([16, 9]);
  });

  it('evaluates both sides of select, but one of choose', () => {
    const quotient = (n: wasm.I32) => i32.divS(i32.const(12), n);
    const eager = compiled(([n]) => select(n, quotient(n), i32.const(-1)));
    const lazy = compiled(([n]) => choose('i32', n, quotient(n), i32.const(-1)));
    expect([eager(4), lazy(4), lazy(0)]).toEqual([3, 3, -1]);
    expect(() => eager(0)).toThrow(WebAssembly.RuntimeError);
    expect(() => compiled(() => wasm.unreachable())(0)).toThrow(WebAssembly.RuntimeError);
  });

  it('refuses a label outside its block', () => {
    const labels: wasm.Label[] = [];
    const closed = block((end) => br(labels[labels.push(end) - 1]));
    expect(() => compiled(() => [closed, br(labels[0])])).toThrow('outside the block');
  });
});

describe('modules', () => {
  it('calls among hundreds of functions, before they are defined', () => {
    const module = new wasm.ModuleBuilder();
    const chain = Array.from({ length: 300 }, (_, index) =>
      module.declare({ params: ['i32'], result: 'i32', export: `f${index}` }),
    );
    expect(() => module.encode()).toThrow('declared but not defined');
    chain.forEach((func, index) =>
      func.define(([n]) => chain[index + 1]?.call(i32.add(n, i32.const(index))) ?? n),
    );
    expect(() => chain[0].define(([n]) => n)).toThrow('defined twice');
    expect(wasm.instantiate<{ f0(n: number): number }>(module.compile()).f0(0)).toBe(44_551);
  });

  it('encodes expressions deeper than the call stack', () => {
    const run = compiled(([n]) => {
      let sum: wasm.I32 = n;
      for (let count = 0; count < 100_000; count++) sum = i32.add(sum, i32.const(3));
      return sum;
    });
    expect(run(1)).toBe(300_001);
  });

  it('fills and copies the imported memory', () => {
    const memory = wasm.createMemory(8);
    const [one, two, five] = [1, 2, 5].map(i32.const);
    const copy = compiled(
      ([n]) => [wasm.memoryFill(one, n, two), wasm.memoryCopy(five, two, two), ret(n)],
      memory,
    );
    copy(7);
    expect([...new Uint8Array(memory.buffer, 0, 8)]).toEqual([0, 7, 7, 0, 0, 7, 0, 0]);
    expect(() => compiled(([n]) => i32.load(n, -4))).toThrow('not a memory offset');
  });
});

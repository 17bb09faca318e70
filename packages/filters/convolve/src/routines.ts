import { range } from '@ip/common';
import { i32, i64, ModuleBuilder, v128, whileLoop } from '@ip/wasm';
import type { I32, Local, Statement } from '@ip/wasm';
import { resultBytesOf, type Finish } from './finish.js';
import type { Layout } from './layout.js';
import type { Settings } from './options.js';
import type { Polyphase } from './polyphase.js';
import { advance, sumBytes, tileLanes, type Scheme } from './scheme.js';

export interface Plan {
  readonly settings: Settings;
  readonly polyphase: Polyphase;
  readonly scheme: Scheme;
  readonly finish: Finish;
  readonly layout: Layout;
}

/** What the generated module exports. All but the counts are byte addresses. */
export interface Routines {
  /** Copies one row of each frame to its plane. */
  deal(source: number, plane: number, frames: number): void;
  /** Writes whole tiles, so it may pass the last lane. */
  sum(table: number, tableEnd: number, planes: number, target: number, lanes: number): void;
  /** Copies an arm's rows to their places among those of the other arms. */
  interleave(source: number, target: number, frames: number): void;
  finish(source: number, target: number, count: number): void;
}

export function compileRoutines(plan: Plan): WebAssembly.Module {
  const module = new ModuleBuilder();
  for (const define of [defineDeal, defineSum, defineInterleave, defineFinish])
    define(module, plan);
  return module.compile();
}

const copyParams = ['i32', 'i32', 'i32'] as const;

/** Runs the body until `count` is used up, taking `step` from it each time. */
function countDown(count: Local<'i32'>, step: number, body: Statement): Statement {
  return whileLoop(i32.gtS(count, i32.const(0)), [body, advance(count, -step)]);
}

const offset = (address: I32, bytes: number): I32 => i32.add(address, i32.const(bytes));

function defineDeal(module: ModuleBuilder, { settings, polyphase, scheme }: Plan): void {
  const { channels } = settings;
  const sampleBytes = scheme.Samples.BYTES_PER_ELEMENT;
  const rowBytes = channels * sampleBytes;
  const vectorLanes = 16 / scheme.elementBytes;
  // With a single plane the rows adjoin, so that one pass can take several.
  const rows = polyphase.frameRows === 1 ? Math.ceil(tileLanes / channels) : 1;
  const vectors = range(Math.ceil((rows * channels) / vectorLanes));

  module.func({ export: 'deal', params: copyParams }, ([source, plane, frames]) =>
    countDown(frames, rows, [
      vectors.map((index) => {
        const from = offset(source, index * vectorLanes * sampleBytes);
        return v128.store(plane, scheme.elements(from, rowBytes), 16 * index);
      }),
      advance(source, rows * polyphase.frameRows * rowBytes),
      advance(plane, rows * channels * scheme.elementBytes),
    ]),
  );
}

function defineSum(module: ModuleBuilder, { scheme }: Plan): void {
  const params = ['i32', 'i32', 'i32', 'i32', 'i32'] as const;
  module.func({ export: 'sum', params }, ([table, end, planes, target, lanes], local) => {
    const entry = local('i32');
    return countDown(lanes, tileLanes, [
      entry.set(table),
      scheme.sumTile({ entry, end, planes, target }, local),
      advance(planes, tileLanes * scheme.elementBytes),
      advance(target, tileLanes * sumBytes),
    ]);
  });
}

function defineInterleave(module: ModuleBuilder, { settings, polyphase }: Plan): void {
  const rowBytes = settings.channels * sumBytes;
  module.func({ export: 'interleave', params: copyParams }, ([source, target, frames]) =>
    countDown(frames, 1, [
      range(settings.channels).map((channel) =>
        i64.store(target, i64.load(source, channel * sumBytes), channel * sumBytes),
      ),
      advance(source, rowBytes),
      advance(target, rowBytes * polyphase.arms.length),
    ]),
  );
}

function defineFinish(module: ModuleBuilder, { settings, finish, layout }: Plan): void {
  module.func({ export: 'finish', params: copyParams }, ([source, target, count], local) =>
    countDown(count, finish.lanes, [
      finish.step(source, target, local, layout.limbStride),
      advance(source, finish.lanes * sumBytes),
      advance(target, finish.lanes * resultBytesOf(settings.output)),
    ]),
  );
}

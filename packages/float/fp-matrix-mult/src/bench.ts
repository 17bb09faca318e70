import { avalonBeat, driveAvalonSt, monitorAvalonSt, type AvalonSender } from '@ip/avalon';
import type { Harness } from '@ip/bench';
import { counter, streamOf } from '@ip/blocks';
import { range, type Random } from '@ip/common';
import type { Bench, Wrapper } from '@ip/core';
import { bool, type Bool, type Outside, type UInt } from '@ip/hdl';
import { elementRows, falseStart, matrixCodec, matrixLines, matrixOf } from '@ip/matrix';
import { patternOf, randomCorner, randomMatrixParams } from '@ip/matrix';
import type { FalseStart, Matrix } from '@ip/matrix';
import { legalMemoryBlocks, type Factors, type MultConfig, type MultParams } from './params.js';
import type { MultPorts } from './rtl/index.js';
import { clocksOf } from './rtl/schedule.js';

/** Sends the feed `name` to a port, while `isOver` is high. High when an element moves. */
function feed(h: Harness, name: string, port: AvalonSender<UInt>, start: FalseStart): Bool {
  const rows = h.feed(name, { data: port.options.data as UInt['type'] });
  const plain = { sop: true, eop: true, channel: 0, error: 0, empty: 0 };
  const beats = streamOf(h.m, `${name}_beats`, {
    valid: rows.valid.and(start.isOver),
    payload: avalonBeat(port.options).of({ ...plain, data: rows.payload.data.bits }),
  });
  rows.ready.set(beats.fire);

  const drive: typeof port.drive = ({ valid, beat }) =>
    port.drive({ valid: start.sendsJunk.or(valid), beat });
  driveAvalonSt(h, name, { ...port, drive }, beats);
  return beats.fire;
}

/**
 * Until the first stall, an A that is shorter than B waits for it, as it would in a stream of
 * pairs. Otherwise it runs ahead, and the pace takes many products to settle.
 */
function isInStep(h: Harness, { shapes, columnsA }: MultConfig, a: Bool, b: Bool): Bool {
  const { m } = h;
  if (shapes.a.rows >= shapes.b.columns) return bool.of(true);
  const parityOf = (name: string, moves: Bool, modulus: number): UInt => {
    const { isLast } = counter(m, `${name}_element`, { modulus, enable: moves });
    return counter(m, `${name}_parity`, { modulus: 2, enable: moves.and(isLast) }).value;
  };
  const isFree = m.reg('is_free', bool, { reset: false });
  isFree.next(isFree.or(h.stall('free')));
  const sentA = parityOf('a', a, shapes.a.rows * columnsA);
  return isFree.or(sentA.eq(parityOf('b', b, shapes.b.columns * columnsA)));
}

function connect(h: Harness, dut: Outside<MultPorts>, config: MultConfig, wrapper?: Wrapper): void {
  const start = falseStart(h, config.asyncClear && wrapper === undefined);
  const maySendA = h.m.wire('may_send_a', bool);
  const a = feed(h, 'a', dut.a, { ...start, isOver: start.isOver.and(maySendA) });
  const b = feed(h, 'b', dut.b, start);
  maySendA.set(isInStep(h, config, a, b));

  const c = monitorAvalonSt(h, 'c', dut.c);
  h.capture('output', c, { data: dut.c.beat.data });
  h.mark('input', a);
  h.mark('output', c);
}

/** Elements near 1, whose sums round and cancel; then some corners among them; then only zeros. */
function stimulus({ format, shapes }: MultConfig, random: Random): Factors[][] {
  const plain = (): bigint => patternOf(format, 4 * random.fraction() - 2);
  const zero = (): bigint => patternOf(format, random.chance(0.9) ? 0 : -0);
  const isCorner = (): boolean => random.chance(0.5 / shapes.a.columns);
  const rough = (): bigint => (isCorner() ? randomCorner(format, random) : plain());
  const pair = (a: () => bigint, b = a): Factors => ({
    a: matrixOf(shapes.a, a),
    b: matrixOf(shapes.b, b),
  });
  const negative = (): bigint => patternOf(format, -1);
  return [[pair(plain), ...range(2).map(() => pair(rough)), pair(zero, negative), pair(plain)]];
}

function randomParams(random: Random): Partial<MultParams> {
  const columnsB = random.int(2, 5);
  return {
    ...randomMatrixParams(random),
    rowsA: random.int(2, 4),
    columnsA: 8 * random.int(1, 3),
    columnsB,
    memoryBlocks: random.pick(legalMemoryBlocks(8, columnsB)),
  };
}

export const bench: Bench<MultParams, MultConfig, MultPorts, readonly Factors[], Matrix[]> = {
  connect,
  quietClocks: (config) => clocksOf(config).afterLoading,
  codec: (config) =>
    matrixCodec<Factors>(config.shapes.c, (jobs) => ({
      a: elementRows(
        'A',
        jobs.map(({ a }) => a),
        config.shapes.a,
        config,
      ),
      b: elementRows(
        'B',
        jobs.map(({ b }) => b),
        config.shapes.b,
        config,
      ),
    })),
  stimulus,
  lines: matrixLines,
  randomParams,
};

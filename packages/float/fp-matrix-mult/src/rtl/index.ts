import { avalonBeat, avalonSink, avalonSource, receive, send } from '@ip/avalon';
import type { AvalonReceiver, AvalonSender } from '@ip/avalon';
import { delayLine, fifo, streamOf, type Stream } from '@ip/blocks';
import { clog2 } from '@ip/common';
import { widthOf } from '@ip/float';
import { bool, mux, uint, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, DomainSpecs, Inside, PortSpec, UInt } from '@ip/hdl';
import { dotProduct, dotProductLatency, unitsOf, type UnitCounts, type Units } from '@ip/matrix';
import type { MultConfig } from '../params.js';
import { fetchRows, sweepColumns, type Sweep } from './operands.js';
import { READ_CLOCKS, scheduleOf } from './schedule.js';

export type MultPorts = {
  readonly a: PortSpec<AvalonReceiver<UInt>, AvalonSender<UInt>>;
  readonly b: PortSpec<AvalonReceiver<UInt>, AvalonSender<UInt>>;
  readonly c: PortSpec<AvalonSender<UInt>, AvalonReceiver<UInt>>;
};

export function domains({ asyncClear }: MultConfig): DomainSpecs {
  const reset = asyncClear ? { name: 'reset_n', activeLow: true, async: true } : undefined;
  return { main: { clock: 'clk', reset } };
}

export function ports({ format }: MultConfig): MultPorts {
  const link = { data: uint(widthOf(format)) };
  return { a: avalonSink(link), b: avalonSink(link), c: avalonSource(link) };
}

/** Adds up the runs of each element of C. Between runs, the partial sums wait in a queue. */
function accumulate(
  m: Builder,
  config: MultConfig,
  units: Units,
  { reads, pass, dot }: Sweep & { dot: UInt },
): UInt {
  const { sumClocks, partialDepth } = scheduleOf(config);
  const resumes = delayLine(m, 'resumes', reads.and(pass.run.ne(0)), {
    depth: READ_CLOCKS + dotProductLatency(config, config.vectorSize),
    start: 'reset',
  });
  const isPartial = delayLine(m, 'is_partial', reads.and(pass.isLastRun.not()), {
    depth: sumClocks,
    start: 'reset',
  });

  const sum = m.wire('sum', dot.type);
  const partials = streamOf<UInt>(m, 'partials', { valid: isPartial, payload: sum });
  const earlier = fifo(m, 'waiting', partials, { depth: partialDepth }).output;
  earlier.ready.set(resumes);
  m.assert(earlier.valid.or(resumes.not()), 'a partial sum is late');

  const a = mux(resumes, earlier.payload, units.neutral);
  sum.set(units.adder.instance(m, 'adder', { a, b: dot }));
  return sum;
}

/** Nothing in the pipeline can stall, so a pass that gives results first books their places. */
function hasRoom(m: Builder, config: MultConfig, books: Bool, leaves: Bool): Bool {
  const { outputDepth } = scheduleOf(config);
  const free = m.reg('free_places', uintUpTo(outputDepth), { reset: outputDepth });
  const booked = mux(books, free.type.of(config.columnsB), 0);
  free.next(free.subWrap(booked).addWrap(leaves.bits.extend(free.width)));
  return free.ge(config.columnsB);
}

export function rtl(top: Builder, io: Inside<MultPorts>, config: MultConfig): void {
  const m = top.in(top.domain.withResetAtPowerUp());
  const { sumClocks, outputDepth } = scheduleOf(config);
  const units = unitsOf(config);
  const elementsOf = (name: 'a' | 'b'): Stream<UInt> =>
    receive(m, name, io[name]).map(({ data }) => data);

  const mayStart = m.wire('may_start', bool);
  const fetch = fetchRows(m.scope('a'), config, elementsOf('a'), mayStart);
  const sweep = sweepColumns(m.scope('b'), config, elementsOf('b'), fetch);
  const dot = dotProduct(m.scope('dot'), units, fetch.row, sweep.column);
  const sum = config.runs > 1 ? accumulate(m.scope('runs'), config, units, { ...sweep, dot }) : dot;

  const valid = delayLine(m, 'is_result', sweep.reads.and(sweep.pass.isLastRun), {
    depth: sumClocks,
    start: 'reset',
  });
  const results = streamOf(m, 'results', { valid, payload: sum });
  const { output } = fifo(m, 'queue', results, { depth: outputDepth });
  m.assert(results.ready.or(valid.not()), 'a result has no place in the queue');

  const { isLastRun } = fetch.next;
  const isOpen = hasRoom(m, config, fetch.starts.and(isLastRun), output.fire).or(isLastRun.not());
  mayStart.set(sweep.isReady.and(isOpen));

  const beat = avalonBeat(io.c.options);
  const plain = { sop: true, eop: true, channel: 0, error: 0, empty: 0 };
  send(
    m,
    'c',
    io.c,
    output.map((data) => beat.of({ ...plain, data: mux(output.valid, data, 0) })),
  );
}

export function unitCounts(config: MultConfig): UnitCounts {
  const { multiplier, adder } = unitsOf(config);
  const { vectorSize, runs } = config;
  return [
    [multiplier, vectorSize],
    [adder, runs > 1 ? vectorSize : vectorSize - 1],
  ];
}

export function ramBits(config: MultConfig): number {
  const { rowsA, columnsB, vectorSize, memoryBlocks, runs } = config;
  const { fetchClocks, groupRows, partialDepth, outputDepth } = scheduleOf(config);
  const depthOf = (...fields: number[]): number =>
    fields.reduce((depth, field) => depth * 2 ** clog2(field), 2);
  const a = memoryBlocks * depthOf(rowsA / groupRows, groupRows, runs, fetchClocks);
  const b = vectorSize * depthOf(runs, columnsB);
  return (a + b + partialDepth + outputDepth) * widthOf(config.format);
}

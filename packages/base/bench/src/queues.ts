// The two parts of a harness that touch the outside. In Verilog they are modules that read and
// write files; in the built-in simulator they are ring buffers, which the host serves in batches.
import { clog2 } from '@ip/common';
import {
  bool,
  bundle,
  defineBlackBox,
  input,
  IntType,
  output,
  uint,
  type Bool,
  type Builder,
  type DomainPorts,
  type Int,
  type PortSpec,
  type Reg,
  type UInt,
} from '@ip/hdl';
import type { Columns } from './rows.js';

/** The files of a capture in the emitted testbench. */
export interface CaptureFiles {
  /** The file that it writes, where that is not named after the design and the capture. */
  readonly file?: string;
  /** A file of rows to count differences from, such as data before noise. They fail nothing. */
  readonly reference?: string;
}

export interface Queue extends CaptureFiles {
  readonly name: string;
  readonly columns: Columns;
  /** Its instance in the harness, and the end of its Verilog module's name. */
  readonly instance: string;
}

const wordsInRing = 1 << 16;

/** Rows in a queue's ring: a power of two, and fewer where rows are long. */
export function ringDepth({ columns }: Queue): number {
  return Math.max(16, Math.min(4096, wordsInRing >> clog2(Object.keys(columns).length)));
}

/** The memory that holds a column. Columns go by number, since inner names get respelled. */
export const columnMemory = (index: number): string => `column${index}`;

const domains = (): Record<string, DomainPorts> => ({
  main: { clock: 'clk', reset: { name: 'reset' } },
});

function columnPorts<I, O>(
  { columns }: Queue,
  port: (type: IntType) => PortSpec<I, O>,
): Record<string, PortSpec<I, O>> {
  const entries = Object.entries(columns);
  return Object.fromEntries(
    entries.map(([name, { width, signed }]) => [name, port(new IntType(width, signed))]),
  );
}

/** The hardware moves `position` up to `limit`, which the host moves on. */
function ring(m: Builder, queue: Queue): { position: Reg<UInt>; address: UInt; atLimit: Bool } {
  const addressBits = clog2(ringDepth(queue));
  const position = m.reg('position', uint(addressBits + 1), { reset: 0 });
  const limit = m.memory('limit', { type: position.type, depth: 1, initial: [] });
  const atLimit = position.eq(limit.readAsync({ address: 0 }));
  return { position, address: position.truncate(addressBits), atLimit };
}

export function feedBox(top: string, queue: Queue) {
  return defineBlackBox({
    name: `${top}_${queue.instance}`,
    domains,
    ports: () => ({
      valid: output(bool),
      ready: input(bool),
      ended: output(bool),
      row: bundle(columnPorts(queue, output<Int>)),
    }),
    model(m, io) {
      const { position, address, atLimit } = ring(m, queue);
      const closed = m.memory('closed', { type: bool, depth: 1, initial: [] });
      io.valid.set(atLimit.not());
      io.ended.set(atLimit.and(closed.readAsync({ address: 0 })));
      m.when(io.valid.and(io.ready), () => position.next(position.addWrap(1)));

      Object.values(io.row).forEach((value, index) => {
        const options = { type: value.type, depth: ringDepth(queue), initial: [] };
        value.set(m.memory(columnMemory(index), options).readAsync({ address }));
      });
    },
  });
}

export function captureBox(top: string, queue: Queue) {
  return defineBlackBox({
    name: `${top}_${queue.instance}`,
    domains,
    ports: () => ({
      valid: input(bool),
      full: output(bool),
      row: bundle(columnPorts(queue, input<Int>)),
    }),
    model(m, io) {
      const { position, address, atLimit } = ring(m, queue);
      io.full.set(atLimit);
      m.when(io.valid, () => {
        position.next(position.addWrap(1));
        Object.values(io.row).forEach((data, index) => {
          const options = { type: data.type, depth: ringDepth(queue) };
          m.memory(columnMemory(index), options).write({ address, data });
        });
      });
    },
  });
}

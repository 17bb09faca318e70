import { Mismatch, rowCount, type Columns, type Rows, type Tables } from '@ip/bench';
import { Refusal } from '@ip/common';
import type { Codec } from '@ip/core';
import type { ViterbiConfig } from '../config.js';
import type { Mark, MetricStatus, PacketReport, ViterbiOutput } from '../data.js';
import { checkInput } from '../model/check-input.js';
import { RangeCheck } from '../model/range-check.js';
import { fieldColumn, inputColumns, type BenchInput } from './rows.js';

/** The pins that a mark sets. State ports ignore spare top bits, and the core clamps a bias. */
function pinsOf(config: ViterbiConfig, { start, end, berClear }: Mark): Record<string, number> {
  const stateMask = 2 ** (config.maxConstraintLength - 1) - 1;
  const certain = 2 ** (config.metricBits - 1);
  return {
    ber_clear: Number(berClear === true),
    ...(start && {
      sop: 1,
      sel_code: start.codeSet ?? 0,
      tb_length: start.traceback ?? config.traceback,
      state_node_sync: start.rotation ?? 0,
      bm_init_state: (start.state ?? 0) & stateMask,
      bm_init_value: Math.max(0, Math.min(start.bias ?? certain, 2 * certain - 1)),
    }),
    ...(end && {
      eop: 1,
      tb_type: Number(end.state !== undefined),
      tr_init_state: (end.state ?? 0) & stateMask,
    }),
  };
}

const valueAt = (rows: Rows, column: string, row: number): number =>
  Number(rows[column]?.[row] ?? 0);

/** Steps to the rows of the bench, and its captures back to bits and status. */
export class ViterbiCodec implements Codec<BenchInput, ViterbiOutput> {
  private readonly columns: Columns;
  private readonly range: RangeCheck;
  /** Captures may come in any order, so output waits here for the status of its packets. */
  private readonly outputs: Rows[] = [];
  private statuses: MetricStatus[] = [];
  private numerr = 0;
  private error = 0;

  constructor(private readonly config: ViterbiConfig) {
    this.columns = inputColumns(config);
    const { softBits, hasTcm } = config;
    this.range = new RangeCheck(softBits, hasTcm ? 2 ** softBits - 1 : undefined);
  }

  encode(input: BenchInput): Tables {
    checkInput(this.config, input, this.range);
    const { fields, softBits, maxOutputs } = this.config;
    const steps = input.symbols.length / fields;
    const rows = Object.fromEntries(
      Object.keys(this.columns).map((name) => [name, new Int32Array(steps)]),
    );

    for (let field = 0; field < fields; field++) {
      const [symbols, erased] = [rows[fieldColumn(field)]!, rows.eras_sym!];
      for (let step = 0, at = fields - 1 - field; step < steps; step++, at += fields) {
        symbols[step] = input.symbols[at]! & (2 ** softBits - 1);
        if (field < maxOutputs) erased[step]! |= (input.erased?.[at] ?? 0) << field;
      }
    }
    for (const mark of input.marks ?? []) {
      for (const [pin, value] of Object.entries(pinsOf(this.config, mark))) {
        if (pin in rows) rows[pin]![mark.step] = this.fitted(pin, value);
      }
    }
    rows.listing!.set(input.listing ?? []);
    rows.search?.fill(input.search ?? 0, 0, 1);
    rows.sector?.set(input.tcm?.sectors ?? []);
    rows.encoder_state?.fill(input.tcm?.startState ?? 0);
    return { input: rows };
  }

  decode({ output, status, error }: Tables): ViterbiOutput {
    if (output !== undefined) this.outputs.push(output);
    if (error !== undefined) this.error = valueAt(error, 'error', rowCount(error) - 1);
    for (let row = 0; row < rowCount(status); row++) {
      const [normalizations, bestmet, bestadd] = ['normalizations', 'bestmet', 'bestadd'].map(
        (port) => valueAt(status!, port, row),
      ) as [number, number, number];
      this.statuses.push({ normalizations, bestmet, bestadd });
    }

    const bits: number[] = [];
    const ends: PacketReport[] = [];
    while (this.outputs.length > 0 && this.hasStatusFor(this.outputs[0]!, ends.length)) {
      this.read(this.outputs.shift()!, bits, ends);
    }
    this.statuses = this.statuses.slice(ends.length);
    return { bits: Uint8Array.from(bits), ends, numerr: this.numerr, error: this.error };
  }

  finish(): void {
    if (this.outputs.length > 0) throw new Mismatch('more packets left than had ended');
    if (this.statuses.length > 0) throw new Mismatch('a packet ended, but never left');
  }

  private fitted(pin: string, value: number): number {
    const { width } = this.columns[pin]!;
    if (Number.isInteger(value) && value >= 0 && value < 2 ** width) return value;
    throw new Refusal(`${pin} is ${value}, but its port holds 0 to ${2 ** width - 1}`);
  }

  private hasStatusFor(rows: Rows, used: number): boolean {
    if (this.config.isTailBiting) return true;
    let ends = 0;
    for (let row = 0; row < rowCount(rows); row++) ends += valueAt(rows, 'eop', row);
    return used + ends <= this.statuses.length;
  }

  private read(rows: Rows, bits: number[], ends: PacketReport[]): void {
    for (let row = 0; row < rowCount(rows); row++) {
      bits.push(valueAt(rows, 'decbit', row));
      this.numerr = valueAt(rows, 'numerr', row);
      if (valueAt(rows, 'eop', row) === 0) continue;
      const status = this.statuses[ends.length] ?? { normalizations: 0, bestmet: 0, bestadd: 0 };
      ends.push({ ...status, bits: bits.length, numerr: this.numerr });
    }
  }
}

/** What the bench can see of a packet's status. A tail-biting core shows its own at no fixed time. */
function statusLine(config: ViterbiConfig, report: PacketReport): string {
  const ports = ['numerr', 'normalizations', 'bestmet', 'bestadd'] as const;
  const seen = ports.filter(
    (port) => config.widths[port] > 0 && (port === 'numerr' || !config.isTailBiting),
  );
  return ['the end of a packet', ...seen.map((port) => `${port} ${report[port]}`)].join(', ');
}

export function lines(output: readonly ViterbiOutput[], config: ViterbiConfig): string[] {
  const all: string[] = [];
  for (const { bits, ends } of output) {
    let next = 0;
    bits.forEach((bit, index) => {
      all.push(String(bit));
      if (ends[next]?.bits === index + 1) all.push(statusLine(config, ends[next++]!));
    });
  }
  const last = output.at(-1);
  if (all.length === 0 || last === undefined) return all;
  return [...all, `numerr ${last.numerr} at the end`, `error ${last.error} at the end`];
}

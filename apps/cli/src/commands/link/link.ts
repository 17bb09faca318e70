import { Refusal } from '@ip/common';
import { Mismatch } from '@ip/core';
import type { LinkFaults, LinkReport, LinkTraffic, LinkTrial, Outage } from '@ip/core';
import { driveLink, isFlawless, reportRows, traceCells, traceColumns } from '@ip/link';
import { configuredCore } from '../../configure.js';
import { showProgress } from '../../io/progress.js';
import type { ConfigOptions } from '../../options.js';
import { note, printJson, table } from '../../print.js';

export interface LinkOptions extends ConfigOptions, LinkTraffic {
  readonly seed: number;
  readonly stall: number;
  readonly json?: true;
  readonly trace?: number | true;
  readonly traceFrom?: number;
  readonly ber?: number;
  readonly skew?: number;
  readonly ppm?: number;
  readonly pull?: Outage;
  readonly pullOnly?: 'forward' | 'reverse';
  readonly stallReader?: Outage;
  readonly stallPort?: number;
  readonly fault?: Readonly<Record<string, number>>;
}

const defaultTraceClocks = 500;

function requireWith(option: string, value: unknown, other: string, otherValue: unknown): void {
  if (value !== undefined && otherValue === undefined)
    throw new Refusal(`${option} needs ${other}`);
}

function trialOf(options: LinkOptions): LinkTrial & { faults: LinkFaults } {
  const { packets, lengths, ports, priorities, load, twoWay, aborts } = options;
  const { pull, pullOnly, stallReader, stallPort, trace, traceFrom } = options;
  requireWith('--pull-only', pullOnly, '--pull', pull);
  requireWith('--stall-port', stallPort, '--stall-reader', stallReader);
  requireWith('--trace-from', traceFrom, '--trace', trace);
  const clocks = trace === true ? defaultTraceClocks : trace;
  return {
    seed: options.seed,
    stall: options.stall,
    traffic: { packets, lengths, ports, priorities, load, twoWay, aborts },
    faults: {
      bitErrorRate: options.ber,
      skew: options.skew,
      clockOffsetPpm: options.ppm,
      pull: pull && { ...pull, only: pullOnly },
      stalledReader: stallReader && { ...stallReader, port: stallPort },
      own: options.fault,
    },
    trace: clocks === undefined ? undefined : { clocks, from: traceFrom },
  };
}

function noteUnmade(
  { bitErrorRate = 0, pull, stalledReader }: LinkFaults,
  { counts }: LinkReport,
): void {
  const asked = {
    'bit errors': bitErrorRate > 0,
    'cable pulls': pull,
    'reader stalls': stalledReader,
  };
  for (const [name, fault] of Object.entries(asked)) {
    if (fault !== undefined && fault !== false && (counts[name] ?? 0) === 0) {
      note(`the run ended with no ${name} made; send more packets`);
    }
  }
}

export async function link(id: string, options: LinkOptions): Promise<void> {
  const trial = trialOf(options);
  const core = await configuredCore(id, options);
  let report: LinkReport;
  try {
    report = driveLink(core, trial, (share) => showProgress(`${Math.floor(100 * share)}% sent`));
  } finally {
    showProgress('');
  }

  if (options.json) printJson({ core: id, params: core.params, trial, ...report });
  else {
    if (report.trace) console.log(`${table([traceColumns, ...report.trace.map(traceCells)])}\n`);
    console.log(table(reportRows(report)));
  }
  noteUnmade(trial.faults, report);

  if (report.hung)
    throw new Mismatch(`the link ${report.upAt === null ? 'never came up' : 'hung'}`);
  const isClean = Object.values(trial.faults).every((fault) => (fault ?? 0) === 0);
  if (isClean && !isFlawless(report)) throw new Mismatch('packets were harmed with no fault made');
}

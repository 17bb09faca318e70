import { Mismatch, stimulusOf, type ConfiguredCore } from '@ip/core';
import { flatten } from '@ip/hdl';
import type { Recording, Trace } from '../waves/recording.js';
import { VcdReader } from './vcd-reader.js';

const clocksAfterOutput = 2000;
/** Every signal inside the core is dumped too, so this bounds the time as well as the memory. */
const maxDumpLength = 24 << 20;
/** Steps of a dump in one unit of a clock's period. */
const stepsPerUnit = 10;

class DumpIsFull extends Error {}

interface RecordOptions {
  /** By default, the core's own stimulus. */
  readonly input?: AsyncIterable<unknown>;
  readonly stall?: number;
}

/** Each port, with its path in the harness. A core with no clock is shown with the harness's. */
function probesOf(
  core: ConfiguredCore,
  clocks: readonly string[],
): [string, Omit<Trace, 'times' | 'values'>][] {
  const { inputs, outputs } = flatten(core.design());
  const isSigned = new Map([...inputs, ...outputs].map(({ name, signed }) => [name, signed]));
  const others = core.ports.filter(({ name }) => !clocks.includes(name));
  return [
    ...clocks.map((name) => ({ name, width: 1, role: 'clock' as const })),
    ...others.map(({ name, width, direction }) => ({ name, width, role: direction })),
  ].map((port) => [
    port.role === 'clock' ? port.name : `dut.${port.name}`,
    { ...port, signed: isSigned.get(port.name) ?? false },
  ]);
}

/** Simulates the start of a run, and records the core's ports. */
export async function recordWaves(
  core: ConfiguredCore,
  { input, stall = 0 }: RecordOptions = {},
): Promise<Recording> {
  const { periods } = core.harness();
  const period = stepsPerUnit * Object.values(periods)[0]!;
  const probes = probesOf(core, Object.keys(periods));
  const reader = new VcdReader(
    new Set(['mark_input', 'mark_output', ...probes.map(([path]) => path)]),
  );
  const firstHigh = (path: string): number | undefined => {
    const { times = [], values = [] } = reader.changesOf(path) ?? {};
    // Until reset has ended, a mark follows the junk in the registers.
    const start = 4 * stepsPerUnit * Math.max(...Object.values(periods));
    const at = values.findIndex(
      (value, index) => value === 1n && (times[index + 1] ?? Infinity) > start,
    );
    return at < 0 ? undefined : Math.max(start, times[at]!);
  };

  const pieces: string[] = [];
  let length = 0;
  let isCut = false;
  const vcd = (text: string): void => {
    if (isCut) return;
    pieces.push(text);
    reader.push(text);
    const enough = (firstHigh('mark_output') ?? Infinity) + clocksAfterOutput * period;
    isCut = (length += text.length) > maxDumpLength || reader.time > enough;
    if (isCut) throw new DumpIsFull();
  };
  try {
    const results = core.simulate(input ?? stimulusOf(core, 1), { stall, vcd });
    while ((await results.next()).done !== true);
  } catch (error) {
    // The comparison reports a mismatch, and the waves that led to it are worth seeing.
    if (!(error instanceof DumpIsFull || error instanceof Mismatch)) throw error;
  }

  return {
    traces: probes.flatMap(([path, port]) => {
      const changes = reader.changesOf(path);
      return changes === undefined ? [] : [{ ...port, ...changes }];
    }),
    period,
    end: reader.time,
    isCut,
    firstInput: firstHigh('mark_input'),
    firstOutput: firstHigh('mark_output'),
    dump: new Blob(pieces),
  };
}

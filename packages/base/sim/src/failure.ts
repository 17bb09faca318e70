import { wrapTo } from '@ip/common';
import { dependenciesFirst, formatSite } from '@ip/hdl';
import type { NamedNet, Net, NetAssertion, Netlist } from '@ip/hdl';
import type { Clocks } from './clocks.js';
import { Evaluator } from './evaluator.js';
import type { State } from './state.js';
import { drawWaveform } from './waveform.js';

const instantsKept = 8;
const signalsShown = 8;

/** A broken assertion. The simulator stands before the edge that would break it. */
export class SimulationError extends Error {
  override readonly name = 'SimulationError';

  constructor(
    readonly assertion: NetAssertion,
    readonly seed: number,
    /** The edges that the assertion's clock has taken. */
    readonly cycle: number,
    readonly waveform: string,
  ) {
    const { site, path, message, clock } = assertion;
    const when = `seed ${seed}, cycle ${cycle} of ${clock}`;
    super(`${formatSite(site)} ${path}: ${message} (${when})\n${waveform}`);
    // A test runner that prints the error would print the whole netlist behind it.
    Object.defineProperty(this, 'assertion', { enumerable: false });
  }
}

/** Copies of the inputs and registers before the latest instants, to explain a failure with. */
export class History {
  private readonly copies: { time: number; bytes: Uint8Array }[] = [];
  private live = new Uint8Array(0);

  constructor(
    private readonly netlist: Netlist,
    private readonly state: State,
    private readonly clocks: Clocks,
  ) {}

  record(time: number): void {
    const { copies } = this;
    let copy = copies.at(-1)?.time === time ? copies.pop() : undefined;
    if (copies.length === instantsKept) copy = copies.shift();
    copy ??= { time, bytes: new Uint8Array(this.state.registersEnd) };
    copy.time = time;
    copy.bytes.set(this.registers());
    copies.push(copy);
  }

  clear(): void {
    this.copies.length = 0;
  }

  /** The signals behind an assertion, as the latest edges of its clock saw them. */
  waveform({ fails, clock }: NetAssertion, now: number): string {
    const { clocks, netlist } = this;
    this.record(now);
    const copies = this.copies.filter(({ time }) =>
      clocks.risingAt(clocks.instantAfter(time)).includes(clock),
    );
    const evaluator = new Evaluator(this.state, netlist.nets.length);
    const signals = signalsBehind(fails, netlist.signals);
    // The last copy is of the present, so this leaves the state as it was.
    const columns = copies.map(({ bytes }) => {
      this.registers().set(bytes);
      evaluator.forget();
      return signals.map(({ net, signed }) =>
        wrapTo({ width: net.width, signed }, evaluator.value(net)),
      );
    });
    return drawWaveform(
      copies.map(({ time }) => clocks.edgesBy(time, clock)),
      signals.map(({ name, net }, row) => ({
        name,
        isBit: net.width === 1,
        values: columns.map((column) => column[row]!),
      })),
    );
  }

  private registers(): Uint8Array {
    // A view is left empty when the memory grows.
    if (this.live.length === 0) {
      this.live = new Uint8Array(this.state.memory.buffer, 0, this.state.registersEnd);
    }
    return this.live;
  }
}

/** The nearest named signals, less those that read a memory, whose past is not kept. */
function signalsBehind(root: Net, signals: readonly NamedNet[]): NamedNet[] {
  const readsMemory = new Set<Net>();
  for (const net of dependenciesFirst([root], ({ args }) => args)) {
    if (net.op === 'read' || net.args.some((arg) => readsMemory.has(arg))) readsMemory.add(net);
  }
  const nearestFirst = new Set([root]);
  for (const net of nearestFirst) for (const arg of net.args) nearestFirst.add(arg);

  const named = new Map(signals.toReversed().map((signal) => [signal.net, signal]));
  return [...nearestFirst]
    .filter((net) => net.op !== 'const' && !readsMemory.has(net))
    .flatMap((net) => named.get(net) ?? [])
    .slice(0, signalsShown);
}

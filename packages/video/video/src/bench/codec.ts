import type { Rows, Tables } from '@ip/bench';
import type { Codec } from '@ip/core';
import { eventChecker } from '../check.js';
import type { Access, Load, Packet, StartDigest, Stop, Stray, Take } from '../events.js';
import type { VideoEvent, VideoResult } from '../events.js';
import type { Links } from '../links.js';
import { loadPieces } from '../memory/bench.js';
import { blockOf, PacketGatherer, pauseBlock, rowsOf, type BeatBlock } from './beat-rows.js';
import { withNoiseRuns } from './compact.js';
import { stepColumns, steps } from './rows.js';

type StepEvent = Access | Load | Take | Stop | StartDigest;
type StepRow = Readonly<Partial<Record<keyof typeof stepColumns, number>>>;

/** A row, or the data of a run of `load` rows. */
type Steps = StepRow | Uint16Array | Uint32Array;

function stepColumn(all: readonly Steps[], column: keyof StepRow): Float64Array {
  const lengthOf = (each: Steps): number => (ArrayBuffer.isView(each) ? each.length : 1);
  const values = new Float64Array(all.reduce((sum, each) => sum + lengthOf(each), 0));
  let at = 0;
  for (const each of all) {
    if (!ArrayBuffer.isView(each)) values[at] = each[column] ?? 0;
    else if (column === 'data') values.set(each, at);
    else if (column === 'step') values.fill(steps.load, at, at + each.length);
    at += lengthOf(each);
  }
  return values;
}

function stepRow(event: StepEvent): StepRow {
  if (event.kind === 'load') return { step: steps.seek, data: event.address };
  const step = steps[event.kind];
  if (event.kind === 'take' || event.kind === 'digest') return { step };
  if (event.kind === 'stop') return { step, data: event.beats };
  const { data = 0, byteEnable = 0b1111 } = event.kind === 'write' ? event : {};
  return { step, bus: event.port, address: event.address, data: data >>> 0, lanes: byteEnable };
}

/**
 * Keeps the order of events across the feeds. Before a run of steps every input gets a pause, and
 * after it comes a release. The `settle` that the next run needs is sent at once, as the clock
 * would stop while the steps' feed was dry.
 */
class Script {
  private rows: Steps[] = [{ step: steps.settle }];
  private beats: BeatBlock[][];
  private isPaused = false;
  private mayBeAtWork = false;

  constructor(private readonly links: Links) {
    this.beats = links.inputs.map(() => []);
  }

  add(event: VideoEvent): void {
    switch (event.kind) {
      case 'read':
      case 'write':
      case 'load':
      case 'take':
      case 'stop':
      case 'digest':
        return this.addStep(event);
      default:
        return this.addBeats(event);
    }
  }

  take(): Tables {
    this.release();
    const { rows, beats } = this;
    [this.rows, this.beats] = [[], beats.map(() => [])];
    const columns = Object.keys(stepColumns).map(
      (column) => [column, stepColumn(rows, column as keyof StepRow)] as const,
    );
    const streams = this.links.inputs.map(
      ({ name, format }, port) => [name, rowsOf(format, beats[port]!)] as const,
    );
    return { steps: Object.fromEntries(columns), ...Object.fromEntries<Rows>(streams) };
  }

  private addStep(event: StepEvent): void {
    if (!this.isPaused) {
      this.links.inputs.forEach(({ format }, port) => this.beats[port]!.push(pauseBlock(format)));
      this.isPaused = true;
    }
    const { inputs, masters = [] } = this.links;
    const mayOverlap = event.kind === 'take' && inputs.length === 0;
    if (this.mayBeAtWork && !mayOverlap) this.rows.push({ step: steps.settle });
    this.rows.push(stepRow(event));
    if (event.kind === 'load') this.rows.push(loadPieces(event.bytes, masters[0]!.dataWidth));
    this.mayBeAtWork = event.kind === 'take' || (event.kind === 'write' && this.isTrigger(event));
  }

  private isTrigger({ port = 0, address }: Access): boolean {
    return (this.links.buses[port]!.triggers ?? [0]).includes(address);
  }

  private addBeats(packet: Packet | Stray): void {
    const { port = 0 } = packet;
    const { format } = this.links.inputs[port]!;
    const block = blockOf(format, packet);
    const during = packet.kind === 'video' ? packet.during : undefined;
    this.release();
    if (during === undefined) {
      this.beats[port]!.push(packet.kind === 'video' ? withNoiseRuns(format, block) : block);
      return;
    }
    this.beats[port]!.push(block.map((column) => column.subarray(0, 1 + during.after)));
    for (const access of during.accesses) this.addStep(access);
    this.release();
    this.beats[port]!.push(block.map((column) => column.subarray(1 + during.after)));
  }

  private release(): void {
    if (!this.isPaused || this.links.inputs.length === 0) return;
    this.rows.push({ step: steps.release }, { step: steps.settle });
    [this.isPaused, this.mayBeAtWork] = [false, false];
  }
}

export function videoCodec(links: Links): Codec<readonly VideoEvent[], VideoResult[]> {
  const [check, script] = [eventChecker(links), new Script(links)];
  const gatherers = links.outputs.map((link) => new PacketGatherer(link));
  return {
    encode(events) {
      for (const event of events) {
        check(event);
        script.add(event);
      }
      return script.take();
    },
    decode: (captured) => [
      ...links.outputs.flatMap(({ name }, port) =>
        gatherers[port]!.add(captured[name]).map((packet) => ({ ...packet, port })),
      ),
      ...links.buses.flatMap(({ name, interrupt }, port) =>
        Array.from<number | bigint, VideoResult>(captured[name]?.data ?? [], (data, index) => ({
          kind: 'reply',
          port,
          data: Number(data),
          ...(interrupt !== undefined && {
            interrupt: Number(captured[name]!.interrupt![index]) === 1,
          }),
        })),
      ),
    ],
    finish: () => gatherers.forEach((gatherer) => gatherer.finish()),
  };
}

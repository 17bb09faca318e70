import { ceilDiv, range, type Random } from '@ip/common';
import type { Effort } from '@ip/core';
import {
  ancillaryWords,
  clocksPerSample,
  completeTiming,
  totalLines,
  totalSamples,
} from '@ip/raster';
import type { VideoTiming } from '@ip/raster';
import { controlPacket, interlaceCodes, packetTypes, randomOther, randomVideo } from '@ip/video';
import { readRegister, writeRegister, type Packet } from '@ip/video';
import { marked } from './bench.js';
import { runLines, type OutputEvent } from './events.js';
import { modeWrites, type Mode } from './mode.js';
import { ClockedOutputModel } from './model/index.js';
import type { ClockedOutputConfig } from './params.js';

/** The most clocks in a frame that is sent whole. */
const mostFrameClocks: Record<Effort, number> = { quick: 25_000, full: 2600 * 2600 };

/** A slow simulator's quick check gets only one packet in a mode with longer lines. */
const mostQuickLineClocks = 500;

/** The clocks of `is_clk` that a write takes, also through a bus wrapper. */
const writeClocks = 8;

export interface Purpose {
  readonly effort: Effort;
  /** It is for the emitted testbench, which slow simulators run. */
  readonly isBrief: boolean;
}

/** Writes events and follows them in the model, to know how many lines they need. */
class Script {
  readonly chunks: OutputEvent[][] = [];
  private readonly model: ClockedOutputModel;

  constructor(
    private readonly config: ClockedOutputConfig,
    private readonly random: Random,
  ) {
    this.model = new ClockedOutputModel(config);
  }

  /** The events, and then so many lines at least as it takes to show them all. */
  show(events: readonly OutputEvent[], least = 1): void {
    this.model.push([...events, runLines(least)]);
    let count = least;
    while (!this.model.isIdle && this.model.push([runLines(1)]).length > 0) count++;
    this.chunks.push([...events, runLines(count)]);
  }

  field(mode: VideoTiming, parity: number, beats = this.beatsOf(mode, parity)): Packet[] {
    const size = { width: mode.width, height: parity === 1 ? mode.heightF1 : mode.height };
    const interlace = mode.interlaced ? interlaceCodes.f0First[parity] : undefined;
    return [controlPacket(size, interlace), randomVideo(this.config.format, beats, this.random)];
  }

  frame(mode: VideoTiming): Packet[] {
    return range(mode.interlaced ? 2 : 1).flatMap((parity) => [
      this.ancillary(),
      ...this.field(mode, parity),
    ]);
  }

  beatsOf({ width, height, heightF1 }: VideoTiming, parity = 0): number {
    return width * (parity === 1 ? heightF1 : height) * this.config.format.sequence;
  }

  ancillary(): Packet {
    const { config, random } = this;
    const type = packetTypes.ancillary;
    if (!config.insertsAncillary) return randomOther(config.format, { type, length: 5 }, random);
    const payload = range(random.int(0, 3)).map(() => random.int(0, 255));
    return { kind: 'other', type, symbols: ancillaryWords({ did: 0x50, sdid: 1, payload }) };
  }
}

function smallMode(config: ClockedOutputConfig, random: Random, interlaced: boolean): Mode {
  const size = { width: random.int(8, 12), height: random.int(2, 3), heightF1: 2, interlaced };
  const blanking = { hBlanking: config.sameClock ? 150 : 80, vBlanking: 3, activePictureLine: 2 };
  return {
    ...completeTiming({ ...size, ...blanking }),
    sequential: config.layoutSwitching && interlaced,
    standard: random.int(0, 0xffff),
    sofSample: 4 * random.int(0, 20),
    sofLine: random.int(0, 2),
    vcoclkDivider: random.int(0, 40),
  };
}

/** A whole frame, a late end and an early one. */
function wholeFrames(script: Script, mode: VideoTiming): void {
  const late = script.field(mode, 0, script.beatsOf(mode) + 5);
  script.show([...script.frame(mode), ...late, ...script.field(mode, 0, marked.end)]);
}

/** Two modes of its own, the sync outputs, Go, and the registers that tell of them. */
function useRegisters(
  script: Script,
  config: ClockedOutputConfig,
  random: Random,
  isShort: boolean,
): void {
  const linesFor = (accesses: number, mode: VideoTiming): number =>
    1 + ceilDiv(accesses * writeClocks, totalSamples(mode));
  const [woven, plain] = [smallMode(config, random, true), smallMode(config, random, false)];
  const rewrite = (bank: number, mode: VideoTiming, running: VideoTiming): void => {
    const writes = modeWrites(bank, mode);
    script.show(writes, linesFor(writes.length, running));
  };
  rewrite(config.modes, woven, config.mode);
  script.show([...script.field(plain, 0).slice(0, 1), ...script.frame(woven)]);
  if (!isShort) wholeFrames(script, woven);
  rewrite(1, plain, woven);
  script.show([...script.frame(plain), ...script.frame(plain)]);

  const report = range(5).map((address) => readRegister(address));
  script.show([writeRegister(0, 0b1010)], totalLines(plain) + 1);
  const waiting = script.field(plain, 0, Math.max(config.startLevel, marked.end));
  const clears = [writeRegister(1, 0b100), writeRegister(2, 0b110)];
  script.show([...report, ...clears, ...waiting, ...report, writeRegister(0, 0b1011)]);
}

/** Short packets whatever the mode, and whole frames where those take little enough time. */
export function stimulus(
  config: ClockedOutputConfig,
  random: Random,
  { effort, isBrief }: Purpose,
): OutputEvent[][] {
  const { mode, format, runtimeControl } = config;
  const script = new Script(config, random);
  const few = Math.max(marked.end, config.startLevel);
  const go = runtimeControl ? [writeRegister(0, 0b1011)] : [];
  script.show([...go, ...script.field(mode, 0, few + 2)]);

  const stale = controlPacket({ width: 3, height: 1 }, interlaceCodes.f1First[0]);
  const user = randomOther(format, { type: random.int(1, 8), length: 3 }, random);
  const lineClocks = totalSamples(mode) * clocksPerSample(config.wiring);
  const isShort = isBrief && effort === 'quick';
  if (!isShort || lineClocks <= mostQuickLineClocks) {
    const beats = Math.min(config.fifoBeats - 1, lineClocks >> 1, script.beatsOf(mode) - 1);
    script.show([stale, user, ...script.field(mode, 0, beats)]);
  }

  const frameClocks = lineClocks * totalLines(mode);
  if (!isBrief && frameClocks <= mostFrameClocks[effort]) {
    if (frameClocks <= mostFrameClocks.quick) wholeFrames(script, mode);
    else script.show(script.frame(mode));
  }
  if (runtimeControl) useRegisters(script, config, random, isShort);
  return script.chunks;
}

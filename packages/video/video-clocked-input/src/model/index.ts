import type { Model } from '@ip/core';
import { codeLength, lumaLane, newLine, pin, SyncOutputs, type Line } from '@ip/raster';
import { RegisterFile, type Access } from '@ip/video';
import { inputChecker, pause, pausesFor, setReady, syncLag } from '../events.js';
import type { InputEvent, InputResult, Ready } from '../events.js';
import type { ClockedInputConfig } from '../params.js';
import { measuredFlags, measuredNumbers, registers } from '../registers.js';
import { FormatDetector } from './format.js';
import { Outlet } from './outlet.js';
import { Packetizer } from './packets.js';

const mostLanes = 4;
const statusAddress = registers.registers.status.offset;

/** The core with a stream that keeps up with the video, or else is not taken at all. */
export class ClockedInputModel implements Model<readonly InputEvent[], InputResult[]> {
  private readonly registers = new RegisterFile(registers);
  private readonly format: FormatDetector;
  private readonly packets: Packetizer;
  private readonly outlet: Outlet;
  private readonly sync = new SyncOutputs();
  private readonly check: (event: InputEvent) => void;
  private results: InputResult[] = [];
  private last: Line;
  private clock = 0;
  private isSequential = false;

  /** The line under way: its clocks, if its start was seen, and its active words. */
  private lineClocks: number | undefined;
  private activeWords = 0;
  private rows = 0;
  private isBetweenFields = false;
  private isFrameSync = false;
  private wasHSync = true;

  /** Embedded sync: the last four words and their top bytes, and what the last code said. */
  private readonly recent = new Uint32Array(codeLength * mostLanes);
  private tops = 0;
  private wordsSeen = 0;
  private wordsSinceCode = 0;
  private code = { f: false, v: false, h: true };

  constructor(private readonly config: ClockedInputConfig) {
    this.check = inputChecker(config);
    this.last = { ...newLine(config.wiring, 1), isLost: true };
    this.format = new FormatDetector(config, (cause) => {
      if (this.registers.value('control', `${cause}Interrupt`) === 0) return;
      this.registers.set('interrupt', cause, 1);
    });
    this.outlet = new Outlet(config.format, config.fifoBeats);
    this.packets = new Packetizer(config, this.format, {
      go: () => !config.runtimeControl || this.registers.value('control', 'go') === 1,
      send: (packet) => {
        this.outlet.send(packet);
        this.takePackets();
      },
    });
  }

  push(events: readonly InputEvent[]): InputResult[] {
    for (const event of events) {
      this.check(event);
      if (event.kind === 'ready') this.setReady(event);
      else if (event.kind !== 'line') this.access(event);
      else if (event.pins.length > 0) this.play((this.last = event), 1);
    }
    return this.results.splice(0);
  }

  /** The stream is taken, and then the video ends as a lost signal does. */
  end(): InputResult[] {
    if (!this.outlet.isReady) this.setReady(setReady(true));
    this.play({ ...newLine(this.config.wiring, 2), isLost: true }, 0);
    return this.results.splice(0);
  }

  private takePackets(): void {
    for (const packet of this.outlet.take()) this.results.push({ ...packet, port: 0 });
  }

  /** A pause, by the end of which all that the video has brought has reached the FIFO. */
  private idle(clocks: number): void {
    const { last, packets } = this;
    const line = { ...last, ...newLine(this.config.wiring, clocks) };
    line.pins.fill(last.pins.at(-1)! & ~pin.datavalid);
    this.play(line, 0);
    if (packets.openBeats !== undefined) this.outlet.grow(packets.openBeats);
  }

  private setReady(event: Ready): void {
    this.idle(pausesFor(event, this.config) * pause.clocks);
    this.outlet.setReady(event.isReady);
    this.takePackets();
  }

  private access(access: Access): void {
    const { registers: file, format, last, outlet } = this;
    this.idle(pause.before);
    for (const name of measuredNumbers) file.set(name, 'value', format.numbers[name]);
    for (const name of measuredFlags) file.set('status', name, Number(format.flags[name]));
    file.set('status', 'running', Number(this.packets.isOn || outlet.level > 0));
    file.set('status', 'overflow', Number(outlet.hasOverflowed));
    file.set('usedWords', 'value', outlet.level);
    file.set('standard', 'value', (last.standard ?? 0) % 2 ** this.config.stdWidth);
    if (access.kind === 'write') file.write(access);
    else this.results.push({ kind: 'reply', port: 0, data: file.read(access.address) });
    const clears = access.kind === 'write' && access.address === statusAddress;
    if (clears) outlet.hasOverflowed = false;
    this.idle(pause.clocks - pause.before);
  }

  /** `pace` is 0 for clocks that do not count as the video's. */
  private play(line: Line, pace: number): void {
    const { wiring, layoutSwitching, hasSyncOutputs } = this.config;
    const { pins, isLost = false } = line;
    this.isSequential = layoutSwitching ? line.isSequential === true : wiring.isSequential;
    const isSyncing = hasSyncOutputs && this.registers.value('control', 'syncOutputs') === 1;
    const settings = {
      totalSamples: 0,
      clocksPerSample: this.clocksPerSample,
      sofSample: this.registers.value('sofSample', 'sample'),
      sofSubsample: this.registers.value('sofSample', 'subsample'),
      sofLine: this.registers.value('sofLine'),
      divider: this.registers.value('divider'),
    };

    for (let at = 0; at < pins.length; at++, this.clock += pace) {
      const { hasTotal } = this.format.flags;
      const advances = !wiring.isEmbedded || (!isLost && (pins[at]! & pin.datavalid) !== 0);
      settings.totalSamples = this.format.numbers.totalSamples;
      this.isFrameSync = false;
      if (isLost) {
        if (at === 0) this.lose();
      } else if (!wiring.isEmbedded) this.takeSeparate(line, at);
      else if (advances) this.takeEmbedded(line, at);
      if (!hasSyncOutputs) continue;

      const before = this.sync.pins;
      if (!isSyncing || !hasTotal) this.sync.stop();
      else if (advances) this.sync.step(this.isFrameSync, settings);
      if (this.sync.pins === before) continue;
      this.results.push({ kind: 'sync', clock: this.clock + syncLag, pins: this.sync.pins });
    }
  }

  private get clocksPerSample(): number {
    return this.isSequential ? this.config.planes : 1;
  }

  private takeSeparate({ pins, lanes }: Line, at: number): void {
    const levels = pins[at]!;
    const hSync = (levels & pin.hSync) !== 0;
    if (hSync && !this.wasHSync) this.startLine();
    this.wasHSync = hSync;
    if (this.lineClocks !== undefined) this.lineClocks++;
    if ((levels & pin.vSync) !== 0) return this.seeVertical();
    if ((levels & pin.datavalid) === 0) return;
    this.countActive((levels & pin.f) !== 0);
    const count = this.isSequential ? 1 : lanes.length;
    for (let lane = 0; lane < count; lane++) this.packets.addSample(lanes[lane]![at]!);
  }

  /** A word is taken for what it is once the three after it have come. */
  private takeEmbedded({ lanes }: Line, at: number): void {
    const { recent, config } = this;
    const luma = this.isSequential ? 0 : lumaLane(config.wiring);
    const newest = (this.wordsSeen++ % codeLength) * mostLanes;
    const oldest = (this.wordsSeen % codeLength) * mostLanes;
    for (let lane = 0; lane < lanes.length; lane++) recent[newest + lane] = lanes[lane]![at]!;
    this.tops = (this.tops << 8) | (lanes[luma]![at]! >> (config.bitsPerSample - 8));

    if (this.tops >>> 8 === 0xff0000) this.takeCode(this.tops & 0xff);
    if (this.lineClocks !== undefined) this.lineClocks++;
    const { f, v, h } = this.code;
    if (this.wordsSinceCode++ < codeLength || h) return;
    if (v) {
      const isFlag = this.tops >>> 8 === 0x00ffff;
      if (config.extractAncillary) this.packets.addWord(recent[oldest + luma]!, isFlag, f);
      return;
    }
    this.countActive(f);
    const count = this.isSequential ? 1 : lanes.length;
    for (let lane = 0; lane < count; lane++) this.packets.addSample(recent[oldest + lane]!);
  }

  private takeCode(word: number): void {
    this.code = { f: (word & 0x40) !== 0, v: (word & 0x20) !== 0, h: (word & 0x10) !== 0 };
    this.wordsSinceCode = 0;
    if (this.code.h) this.startLine();
    if (this.code.v) this.seeVertical();
    else this.packets.leaveBlanking();
  }

  private countActive(isF1: boolean): void {
    if (this.activeWords++ === 0) this.rows++;
    if (!this.isBetweenFields) return;
    this.isBetweenFields = false;
    this.packets.startField(isF1);
    this.format.startField(isF1);
  }

  private startLine(): void {
    const { lineClocks, activeWords, clocksPerSample } = this;
    const active = activeWords > 0 ? Math.floor(activeWords / clocksPerSample) : undefined;
    const total = Math.ceil((lineClocks ?? 0) / clocksPerSample);
    this.format.startLine(lineClocks === undefined ? undefined : { total, active });
    this.packets.dropPartialBeat();
    this.lineClocks = this.activeWords = 0;
  }

  private seeVertical(): void {
    if (this.format.current !== undefined) {
      this.isFrameSync = this.format.current === 0;
      this.packets.endField();
      this.format.endField(this.rows);
    }
    this.isBetweenFields = true;
    this.rows = 0;
  }

  private lose(): void {
    this.packets.lose();
    this.format.lose();
    this.lineClocks = undefined;
    this.isBetweenFields = false;
    this.wasHSync = true;
    this.tops = 0;
    this.code = { ...this.code, h: true };
  }
}

import type { Model } from '@ip/core';
import { blankLine, clocksPerSample, f1Index, lineShape, pin, SyncOutputs } from '@ip/raster';
import { totalLines, totalSamples, type Line, type LineShape, type Wiring } from '@ip/raster';
import { RegisterFile } from '@ip/video';
import { outputChecker, type OutputEvent, type OutputResult, type Reference } from '../events.js';
import type { Mode } from '../mode.js';
import type { ClockedOutputConfig } from '../params.js';
import { Backlog, type Span } from './backlog.js';
import { FrameLock } from './frame-lock.js';
import { Intake } from './intake.js';

/** What follows a line. With `jump`, frame lock goes to the last line of the blanking. */
type Next = 'line' | 'jump' | 'leadIn' | 'newMode' | 'stop';

export class ClockedOutputModel implements Model<readonly OutputEvent[], OutputResult[]> {
  private readonly registers: RegisterFile;
  private readonly backlog: Backlog;
  private readonly intake: Intake;
  private readonly sync = new SyncOutputs();
  private readonly lock = new FrameLock();
  private readonly check: (event: OutputEvent) => void;
  private mode: Mode;
  private reference: Reference | undefined;
  private clock = 0;
  /** The line that is about to be drawn. There is none while the raster is stopped. */
  private next: { index: number; shape: LineShape; hasWords: boolean; kind: Next } | undefined;
  private wasVSync = false;

  constructor(private readonly config: ClockedOutputConfig) {
    this.check = outputChecker(config);
    this.mode = config.mode;
    this.registers = new RegisterFile(config.registers);
    this.backlog = new Backlog(() => this.registers.set('status', 'underflow', 1));
    this.intake = new Intake(config, this.registers, this.backlog.items);
  }

  /** All has been shown, and the raster is not where a new packet could be just in time. */
  get isIdle(): boolean {
    const { backlog, next } = this;
    return backlog.items.length === 0 && !backlog.isOpen && next?.shape.row !== 0;
  }

  push(events: readonly OutputEvent[]): OutputResult[] {
    const results: OutputResult[] = [];
    for (const event of events) {
      this.check(event);
      if (event.kind === 'lines') {
        for (let count = 0; count < event.count && this.next; count++)
          results.push(this.drawLine());
      } else if (event.kind === 'read')
        results.push({ kind: 'reply', port: 0, data: this.read(event.address) });
      else if (event.kind === 'write') this.intake.write(event);
      else if (event.kind === 'reference') [this.reference, this.clock] = [event, 0];
      else if (event.kind !== 'stray') this.intake.receive(event);
      if (!this.next && this.go && this.isFilled) this.start();
    }
    return results;
  }

  private isSet(field: string): boolean {
    return this.registers.value('control', field) === 1;
  }

  private get go(): boolean {
    return !this.config.runtimeControl || this.isSet('go');
  }

  /** A second change of mode cannot enter the FIFO before the raster has taken up the first. */
  private get isFilled(): boolean {
    const { items, level } = this.backlog;
    const changes = items.filter((item) => item.kind === 'header' && item.change !== undefined);
    return level >= this.config.startLevel || changes.length > 1;
  }

  private get isGenlocked(): boolean {
    return this.isSet('syncOutputs') && this.isSet('frameLock');
  }

  private get wiring(): Wiring {
    const { wiring, layoutSwitching } = this.config;
    return layoutSwitching ? { ...wiring, isSequential: this.mode.sequential } : wiring;
  }

  private read(address: number): number {
    const { registers } = this;
    registers.set('status', 'running', Number(this.next !== undefined));
    registers.set('status', 'locked', Number(this.lock.isLocked));
    registers.set('usedWords', 'value', Math.min(this.backlog.level, this.config.fifoBeats));
    return registers.read(address);
  }

  private interrupt(cause: 'mode' | 'lock'): void {
    if (this.isSet(`${cause}Interrupt`)) this.registers.set('interrupt', cause, 1);
  }

  private start(): void {
    const { head } = this.backlog;
    this.wasVSync = false;
    this.moveOn(0, head?.kind === 'header' && head.change ? 'newMode' : 'leadIn');
  }

  private moveOn(index: number, next: Next): void {
    const { head } = this.backlog;
    if (next === 'newMode' && head?.kind === 'header') {
      this.mode = head.change!.mode;
      this.registers.set('modeMatch', 'value', 1 << head.change!.bank);
      this.interrupt('mode');
      head.change = undefined;
    }
    if (next !== 'line') this.backlog.restart();
    const total = totalLines(this.mode);
    const following = next === 'line' ? (index + 1) % total : total - 1;
    const leadIn = next !== 'line' && {
      f: false,
      vSync: next !== 'jump',
      isOfF1: false,
      takesAncillary: true,
    };
    const shape = { ...lineShape(this.mode, following), ...leadIn };
    const hasWords = shape.takesAncillary && head?.kind === 'ancillary';
    this.next = next === 'stop' ? undefined : { index: following, shape, hasWords, kind: next };
  }

  private whatFollows(index: number): Next {
    const { mode, backlog } = this;
    const { head } = backlog;
    const isBeforeField =
      index === totalLines(mode) - 1 || (mode.interlaced && index === f1Index(mode) - 1);
    if (isBeforeField && !this.go) return 'stop';
    if (head?.kind === 'header' && head.change !== undefined) return 'newMode';
    const canStart = head?.kind === 'header' && !(mode.interlaced && head.parity === 1);
    if (backlog.isAdrift && canStart && !this.isGenlocked) return 'leadIn';
    return this.lock.jumpsAfter(index, mode) ? 'jump' : 'line';
  }

  private drawLine(): Line {
    const { mode, wiring, backlog, wasVSync } = this;
    const { index, shape, hasWords, kind } = this.next!;
    const step = clocksPerSample(wiring);
    const active = mode.hBlanking * step;
    const extra = index === totalLines(mode) - 1 ? this.lock.extraClocks : 0;
    const clocks = totalSamples(mode) * step + extra;
    const line = blankLine(wiring, mode, shape, { wasVSync, clocks });
    if (kind === 'newMode') line.pins[0]! |= pin.modeChanged;

    const { row, isOfF1 } = shape;
    const pass = (from: number, to: number, kind: Span['kind']): void =>
      backlog.pass({
        ...{ line, wiring, from, to, kind },
        parity: mode.interlaced ? Number(isOfF1) : undefined,
        first: row === 0 ? active : undefined,
        last: row === (isOfF1 ? mode.heightF1 : mode.height) - 1 ? clocks - 1 : undefined,
      });
    const rest = row !== undefined ? 'picture' : hasWords ? 'ancillary' : 'blanking';
    pass(0, active, row === undefined ? 'betweenFields' : row === 0 ? 'beforeField' : 'blanking');
    pass(active, clocks - 1, rest);
    const next = this.whatFollows(index);
    pass(clocks - 1, clocks, rest);

    this.drawSync(line, next);
    this.wasVSync = shape.vSync;
    this.moveOn(index, next);
    const standard = mode.standard % 2 ** this.config.stdWidth;
    return { ...line, standard, isSequential: wiring.isSequential };
  }

  /** The clock of this line after which F0's vertical sync begins, if any. */
  private syncClock(line: Line, next: Next): number | undefined {
    const { mode, wiring } = this;
    const { index, shape, kind } = this.next!;
    if (shape.isOfF1 || kind !== 'line') return undefined;
    if (!wiring.isEmbedded) {
      return shape.vSync && !this.wasVSync
        ? mode.hFrontPorch * clocksPerSample(wiring) - 1
        : undefined;
    }
    const rises = next === 'line' && !shape.v && lineShape(mode, index + 1).v;
    return rises ? line.pins.length - 1 : undefined;
  }

  private drawSync(line: Line, next: Next): void {
    const { mode, sync, lock, reference } = this;
    const { pins } = line;
    const isLocking = this.isGenlocked && reference !== undefined;
    const raster = {
      mode,
      clocksPerSample: clocksPerSample(this.wiring),
      isEmbedded: this.wiring.isEmbedded,
    };
    const settings = {
      ...{ ...raster, totalSamples: totalSamples(mode), divider: mode.vcoclkDivider },
      ...{
        sofSample: mode.sofSample >> 2,
        sofSubsample: mode.sofSample & 3,
        sofLine: mode.sofLine,
      },
    };
    const syncClock = this.syncClock(line, next);
    const clocks = !this.isSet('syncOutputs') ? 0 : pins.length - Number(next === 'newMode');
    for (let at = 0; at < clocks; at++) {
      const [wasLocked, before] = [lock.isLocked, sync.pins];
      sync.step(at === syncClock, settings);
      pins[at]! |= sync.pins;
      if (!isLocking) continue;
      if (at === pins.length - 1) lock.endLine(this.next!.index, mode);
      const theirs = (this.clock + at) % reference.period === reference.offset;
      lock.step(
        { theirs, ours: (sync.pins & ~before & pin.sof) !== 0, sync: at === syncClock },
        raster,
      );
      if (lock.isLocked && !wasLocked) this.interrupt('lock');
    }
    this.clock += pins.length;
    const isOver = clocks < pins.length || next === 'stop';
    if (isOver) sync.stop();
    if (isOver || !isLocking) lock.stop();
  }
}

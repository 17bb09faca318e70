import { range } from '@ip/common';
import type { WireDecoder } from '@ip/link';
import { StreamChecker } from '../checker.js';
import { lineState, traceLine, type Finding } from '../findings.js';
import { Destriper, type Column } from './characters.js';
import { LaneReceiver, type LaneOptions } from './lanes.js';
import { SerialRules } from './rules.js';

/** Decodes and checks the raw bits of one direction of a serial link. */
export class SerialMonitor {
  private readonly receiver: LaneReceiver;
  private readonly checker = new StreamChecker('serial');
  private readonly destriper = new Destriper();
  private rules: SerialRules | undefined;

  constructor(private readonly options: LaneOptions) {
    this.receiver = new LaneReceiver(options);
  }

  /** Takes a clock's bits, and which lanes are driven; by default, all. */
  push(bits: readonly bigint[], enable?: readonly boolean[]): Finding[] {
    const isStriped = this.options.lanes === 4 && enable?.[1] !== false;
    const { receiver } = this;
    const findings: Finding[] = [];
    for (const column of receiver.push(bits, enable)) {
      const lane = [0, 2].find((each) => receiver.isSynced(each));
      if (lane !== undefined && (receiver.isAligned || !isStriped)) {
        findings.push(...this.decode(isStriped ? column : [receiver.characterOn(lane)]));
      } else {
        this.rules = undefined;
        this.checker.deframer.abandon();
        findings.push(lineState(enable?.includes(true) === false ? 'silent' : 'synchronizing'));
      }
    }
    return findings;
  }

  private decode(column: Column): Finding[] {
    this.rules ??= new SerialRules({ startsUp: false });
    const findings = this.destriper.push(column).flatMap((unit) => this.checker.push(unit));
    return [...findings, ...this.rules.push(column, findings)];
  }
}

/** For a tap with the raw bits `lane0`, `lane1` and so on, and perhaps a mask, `enable`. */
export function serialTrace(options: LaneOptions): WireDecoder {
  const monitor = new SerialMonitor(options);
  const lanes = range(options.lanes);
  return (row) => {
    const bits = lanes.map((lane) => row[`lane${lane}`]!);
    const enable = lanes.map((lane) => ((Number(row.enable ?? 15) >> lane) & 1) === 1);
    const findings = monitor.push(bits, enable);
    const hasCommand = findings.some((found) => found.kind === 'symbol' && !isStatus(found));
    return findings.filter((found) => !(hasCommand && isStatus(found))).map(traceLine);
  };
}

const isStatus = (found: Finding): boolean =>
  found.kind === 'symbol' && found.control.kind === 'status';

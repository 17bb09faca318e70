import { range } from '@ip/common';
import type { WireDecoder } from '@ip/link';
import { StreamChecker } from '../checker.js';
import { lineState, traceLine, violations, type Finding } from '../findings.js';
import { channelCount, type Channels } from './line.js';
import { ParallelReceiver, type Reception } from './receiver.js';

export const burstInPacket = 'a training burst in a packet';

/** Decodes and checks one direction of a parallel link, from its first training burst on. */
export class ParallelMonitor {
  private readonly receiver: ParallelReceiver;
  private readonly checker = new StreamChecker('parallel');

  constructor({ factor }: { factor: number }) {
    this.receiver = new ParallelReceiver(factor);
  }

  push(channels: Channels): Finding[] {
    return this.receiver.push(channels).flatMap((reception) => this.decode(reception));
  }

  private decode(reception: Reception): Finding[] {
    const { deframer } = this.checker;
    switch (reception.kind) {
      case 'wrongBurst':
        return violations(reception.text);
      case 'unaligned':
        deframer.abandon();
        return [lineState('not aligned')];
      case 'training': {
        const problem = deframer.isInPacket ? burstInPacket : undefined;
        deframer.abandon();
        return [...violations(problem), lineState('training pattern')];
      }
      default:
        return this.checker.push(reception);
    }
  }
}

/** For a tap with the raw bits `channel0` to `channel8`, the last being FRAME. */
export function parallelTrace(options: { factor: number }): WireDecoder {
  const monitor = new ParallelMonitor(options);
  const names = range(channelCount).map((channel) => `channel${channel}`);
  return (row) => monitor.push(names.map((name) => Number(row[name]))).map(traceLine);
}

import { Refusal } from '@ip/common';
import type { BlockOutcome, ErrorRate, Link } from '@ip/core';
import {
  Channel,
  encodeBlock,
  Noise,
  randomData,
  rateName,
  sentCount,
  stateAfter,
  tcmBackEnd,
  type Code,
} from '@ip/trellis';
import { derive, type ViterbiConfig } from './config.js';
import { asPacket } from './data.js';
import { inFields } from './fields.js';
import { ViterbiModel } from './model/model.js';

/** Long enough that the ends of a block hardly count. */
const longBlock = 100_000;

const bitsInStep = (code: Code): number => (code.mode === 'tcm' ? 2 : 1);

function blockSteps(config: ViterbiConfig, code: Code, blockBits: number | undefined): number {
  const memory = code.constraintLength - 1;
  const tail = config.termination === 'terminated' ? memory : 0;
  const most = config.holdsBlock ? config.maxBlock - tail : Infinity;
  if (blockBits === undefined) return Math.min(most, longBlock / bitsInStep(code));

  const steps = blockBits / bitsInStep(code);
  const refusal = (reason: string): Refusal =>
    new Refusal(`a block of ${blockBits} bits ${reason}`);
  if (!Number.isInteger(steps)) throw refusal('is odd, but TCM takes two bits a step');
  if (steps > most) throw refusal(`does not fit; set maxBlock to ${steps + tail} or more`);
  if (config.isTailBiting && steps < memory) {
    throw refusal(`is too short; tail-biting needs ${memory} steps`);
  }
  return steps;
}

function summaryOf(config: ViterbiConfig, code: Code): string {
  const polynomials = code.polynomials.map((polynomial) => polynomial.toString(8)).join(', ');
  const start = config.bestStateFinder ? 'the best state' : 'state 0';
  const wrap = config.isTailBiting ? `, wrapped by ${config.traceback} steps` : '';
  const whole = `whole-block traceback${wrap}`;
  const sliding = `traceback ${config.traceback} from ${start}`;
  return [
    `${code.mode === 'tcm' ? 'TCM' : 'code'} ${polynomials}`,
    config.softBits === 1 ? 'hard decisions' : `${config.softBits} soft bits`,
    config.holdsBlock ? whole : sliding,
  ].join('; ');
}

/** Each step's coded bit, and then its uncoded one. */
function interleaved(coded: Uint8Array, uncoded: Uint8Array): Uint8Array {
  const both = new Uint8Array(2 * coded.length);
  return both.map((_, index) => (index % 2 === 0 ? coded : uncoded)[index >> 1]! & 1);
}

class ViterbiLink implements Link {
  readonly rate: string;
  readonly summary: string;
  readonly blockBits: number;
  private readonly code: Code;
  private readonly steps: number;
  private readonly channels = new Map<number, Channel>();
  private model: ViterbiModel | undefined;

  constructor(
    private readonly config: ViterbiConfig,
    private readonly codeSet: number,
    blockBits: number | undefined,
  ) {
    this.code = config.codes[codeSet]!;
    this.steps = blockSteps(config, this.code, blockBits);
    this.blockBits = this.steps * bitsInStep(this.code);
    this.rate = rateName(this.code);
    this.summary = summaryOf(config, this.code);
  }

  send(ebN0Db: number, seed: number, stream: readonly number[]): BlockOutcome {
    const { config, code, steps, codeSet } = this;
    const noise = new Noise(seed, ...stream);
    // A continuous core gives a bit only when up to two tracebacks of further steps follow it.
    const data = randomData(code, steps + (config.hasPackets ? 0 : 2 * config.traceback), noise);
    const block = encodeBlock(code, data, config.hasPackets ? config.termination : 'truncated');
    const received = this.channelAt(ebN0Db).transmit(block, noise);

    // It also keeps its metrics from block to block, so each needs a new one.
    if (this.model === undefined || !config.hasPackets) {
      this.model = new ViterbiModel(config, { reuseOutput: true });
    }
    const packet = asPacket(inFields(config, code, received), config.fields, { codeSet });
    const { bits, numerr } = this.model.push(packet);

    const [sent, decoded] = [data.subarray(0, steps), bits.subarray(0, steps)];
    const channel = { symbols: received.sent, errors: received.channelErrors };
    if (received.sectors === undefined) {
      const estimated = { symbols: sentCount(code, bits.length), errors: numerr };
      return { sent, decoded, channel, estimated };
    }
    const start = config.isTailBiting ? stateAfter(code, decoded) : 0;
    const uncoded = tcmBackEnd(code, decoded, received.sectors, start);
    const sentUncoded = sent.map((pair) => pair >> 1);
    return {
      sent: interleaved(sent, sentUncoded),
      decoded: interleaved(decoded, uncoded),
      channel,
    };
  }

  private channelAt(ebN0Db: number): Channel {
    const { softBits, softStep } = this.config;
    const channel =
      this.channels.get(ebN0Db) ?? new Channel(this.code, { softBits, softStep, ebN0Db });
    this.channels.set(ebN0Db, channel);
    return channel;
  }
}

/** The estimator changes no decoded bit, so it is added wherever it can count. */
function withEstimator(config: ViterbiConfig): ViterbiConfig {
  if (config.codes.every((code) => code.mode === 'tcm')) return config;
  return derive({ ...config, berEstimator: true, errorCountBits: 32 });
}

export const errorRate: ErrorRate<ViterbiConfig> = {
  unusedParams: [
    ...['bitsPerBlock', 'blocks', 'ebN0Db', 'seed'],
    ...['inputAmplitude', 'inputPositive', 'inputKind', 'inputCodeSet'],
  ],
  paramsForRate: (rate) => ({ puncture: rate }),
  links(config, blockBits) {
    const estimating = withEstimator(config);
    return config.codes.map((_, codeSet) => new ViterbiLink(estimating, codeSet, blockBits));
  },
};

import { clog2, ParameterRefusal } from '@ip/common';
import { headroomNeeded } from './calculators.js';
import { params, type Params } from './params.js';

/** One end of a link. */
export interface Config extends Params {
  readonly atlanticWidth: number;
  readonly lvdsRate: number;
  readonly statusEdge: 'rising' | 'falling' | 'programmable';
  /** Bus words in a clock of the data path: 2, 4 or 8. */
  readonly words: number;
  readonly atlanticBytes: number;
  readonly isShared: boolean;
  readonly buffers: number;
  /** Atlantic words in a buffer. */
  readonly bufferWords: number;
  /** The low address bits that tell the ports apart. */
  readonly portBits: number;
}

const widths = [32, 64, 128];
export const maxIndividualPorts = 16;
const maxBufferSize = 32_768;

function check(holds: boolean, name: keyof Params, reason: string): void {
  if (!holds) throw new ParameterRefusal(name, reason);
}

function checkStep(name: keyof Params, value: number, step: number, what = ''): void {
  check(value % step === 0, name, `found ${value}, but it must be a multiple of ${what}${step}`);
}

function checkAtMost(name: keyof Params, value: number, most: number, what: string): void {
  check(value <= most, name, `found ${value}, but it must be at most ${what}, which is ${most}`);
}

/** A parameter that would have no effect must be left as it is. */
function checkNeeds(p: Params, name: keyof Params, has: boolean, needs: string): void {
  check(has || p[name] === params[name].default, name, `it needs ${needs}`);
}

const isPowerOfTwo = (value: number): boolean => 2 ** clog2(value) === value;

function checkBoth(c: Config): void {
  const { dataPathWidth: width, atlanticWidth, farDataPathWidth = width, lvdsRate } = c;
  check(widths.includes(width), 'dataPathWidth', `found ${width}, but it must be 32, 64 or 128`);
  check(
    widths.includes(farDataPathWidth),
    'farDataPathWidth',
    `found ${farDataPathWidth}, but it must be 32, 64 or 128`,
  );
  check(
    atlanticWidth === width || atlanticWidth === 2 * width,
    'atlanticWidth',
    `found ${atlanticWidth}, but it must be dataPathWidth (${width}) or twice that, up to 128`,
  );
  if (width === 32) checkAtMost('lvdsRate', lvdsRate, 250, 'what a dataPathWidth of 32 takes');
  if (!c.isShared || c.farBufferMode === 'individual') {
    checkAtMost('numPorts', c.numPorts, maxIndividualPorts, 'the limit of individual buffers');
  }
  for (const name of ['bufferSize', 'maxCalendarLength', 'fifoRamBlocks'] as const) {
    check(isPowerOfTwo(c[name]), name, `found ${c[name]}, but it must be a power of two`);
  }

  checkNeeds(c, 'programmableCalendarLength', c.runtimeProgrammable, 'runtimeProgrammable');
  checkNeeds(c, 'asymmetricPorts', c.runtimeProgrammable, 'runtimeProgrammable');
  checkNeeds(c, 'programmableCalendarLength', !c.asymmetricPorts, 'asymmetricPorts off');
  checkNeeds(c, 'hitless', c.asymmetricPorts, 'asymmetricPorts');
  checkNeeds(c, 'maxCalendarLength', c.asymmetricPorts, 'asymmetricPorts');
}

function checkReceiver(c: Config): void {
  checkNeeds(c, 'dpa', c.words > 2, 'a receiver of 64 or 128 bits');
  checkNeeds(c, 'dpa', c.lvdsRate >= 415, 'an lvdsRate of 415 or more');
  checkNeeds(c, 'ignoreDpaLockAfterTraining', c.dpa, 'dpa');
  checkNeeds(c, 'retrainClocks', c.dpa, 'dpa');
  check(
    c.retrainClocks === 0 || c.retrainClocks >= 64,
    'retrainClocks',
    `found ${c.retrainClocks}, but it must be 0, or 64 or more, which lets sync come back`,
  );
  checkNeeds(c, 'rxsysMhz', c.words > 2 || !c.isShared, 'a receiver with an rxsys_clk of its own');
  checkNeeds(c, 'statusSource', c.isShared, 'a receiver with a shared buffer');
  checkNeeds(c, 'safeExternalStatus', c.statusSource === 'user', 'statusSource user');
  for (const name of ['almostEmpty', 'almostFull'] as const) {
    checkNeeds(c, name, c.safeExternalStatus || c.runtimeProgrammable, 'safeExternalStatus');
  }

  const { almostEmpty, almostFull } = fillThresholds(c);
  checkAtMost('almostFull', almostFull, c.bufferSize, "the receiver's bufferSize");
  checkAtMost('almostEmpty', almostEmpty, almostFull, 'almostFull');
  checkAtMost('fifoThresholdLow', c.fifoThresholdLow, c.bufferSize, "the receiver's bufferSize");
  checkStep('fifoThresholdLow', c.fifoThresholdLow, c.atlanticBytes, 'an Atlantic word, ');
}

function checkTransmitter(c: Config): void {
  const { burstUnitSize: unit, liteTransmitter: isLite, dataPathWidth: width } = c;
  checkNeeds(c, 'liteTransmitter', c.words > 2, 'a transmitter of 64 or 128 bits');
  checkNeeds(c, 'ignoreBackpressure', c.isShared, 'a transmitter with a shared buffer');
  checkNeeds(c, 'switchMode', !c.isShared, 'a transmitter with individual buffers');
  checkNeeds(
    c,
    'fifoRamBlocks',
    !c.isShared || (c.atlanticWidth === 2 * width && (width === 32 || isLite)),
    'individual buffers, or an atlanticWidth of 64 on 32 bits, or of 128 on a lite 64',
  );

  checkStep('burstUnitSize', unit, width === 128 && !isLite ? 32 : 16);
  check(unit < c.bufferSize, 'burstUnitSize', `found ${unit}, but it must be below bufferSize`);
  checkStep('burstLimit', c.burstLimit, unit, 'burstUnitSize, ');
  for (const name of ['maxBurst1', 'maxBurst2'] as const) {
    checkNeeds(c, name, !c.isShared, 'a transmitter with individual buffers, which counts credit');
    checkStep(name, c[name], 16);
  }
  checkAtMost('maxBurst2', c.maxBurst2, c.maxBurst1, 'maxBurst1');
  if (!c.isShared) checkAtMost('burstUnitSize', unit, c.maxBurst2, 'maxBurst2');
  check(c.maxT === 0 || c.maxT >= 16, 'maxT', `found ${c.maxT}, but it must be 0, or 16 or more`);
  checkNeeds(c, 'alpha', c.maxT > 0 || c.runtimeProgrammable, 'a maxT above 0');

  const isPaired = !isLite && width > 32 && c.atlanticWidth === width;
  checkStep('fifoThresholdHigh', c.fifoThresholdHigh, (isPaired ? 2 : 1) * c.atlanticBytes);
  checkAtMost(
    'fifoThresholdHigh',
    c.fifoThresholdHigh,
    c.bufferSize - unit + c.atlanticBytes,
    "what leaves a writer room for a whole burstUnitSize in the transmitter's buffer",
  );
}

/** A receiver's status thresholds, in bytes. */
export function fillThresholds(c: Config): { almostEmpty: number; almostFull: number } {
  const almostFull =
    c.almostFull ?? Math.max(c.bufferSize / 2, Math.min(c.almostEmpty ?? 0, c.bufferSize));
  return { almostEmpty: c.almostEmpty ?? Math.min(c.bufferSize / 4, almostFull), almostFull };
}

function completed(p: Params): Config {
  const { dataPathWidth, atlanticWidth = dataPathWidth, direction, statusEdge } = p;
  const isShared = p.bufferMode === 'shared';
  const usualEdge = direction === 'rx' ? 'falling' : 'rising';
  return {
    ...p,
    atlanticWidth,
    lvdsRate: p.lvdsRate ?? (dataPathWidth === 32 ? 200 : 800),
    statusEdge: statusEdge === 'default' ? usualEdge : statusEdge,
    words: dataPathWidth / 16,
    atlanticBytes: atlanticWidth / 8,
    isShared,
    buffers: isShared ? 1 : p.numPorts,
    bufferWords: (8 * p.bufferSize) / atlanticWidth,
    portBits: clog2(p.numPorts),
  };
}

/** The other end, as the bench builds it: plain, and with buffers that are large enough. */
export function farEndOf(near: Config): Config {
  const { farDataPathWidth: dataPathWidth = near.dataPathWidth, farBufferMode } = near;
  const sized = (bufferSize: number): Config =>
    completed({
      ...near,
      direction: near.direction === 'rx' ? 'tx' : 'rx',
      dataPathWidth,
      atlanticWidth: dataPathWidth,
      bufferMode: farBufferMode === 'same' ? near.bufferMode : farBufferMode,
      bufferSize,
      atlanticClock: 'single',
      statusEdge: 'default',
      atlanticErrorChecking: true,
      parityProtectedMemory: false,
      fifoRamBlocks: 4,
    });

  let far = sized(params.bufferSize.default);
  const isTooSmall = (): boolean =>
    far.direction === 'rx' &&
    far.bufferSize - fillThresholds(far).almostFull < headroomNeeded(far, near);
  while (far.bufferSize < maxBufferSize && isTooSmall()) far = sized(2 * far.bufferSize);
  return far;
}

/** The receiver and the transmitter of a whole link, one of which is the core. */
export function endsOf(near: Config): { rx: Config; tx: Config } {
  const far = farEndOf(near);
  return near.direction === 'rx' ? { rx: near, tx: far } : { rx: far, tx: near };
}

export function derive(given: Params, isSet: (name: string) => boolean): Config {
  // Checked status comes a whole frame late, which a long calendar makes too late for most buffers.
  const isLong = given.direction === 'rx' && given.numPorts * given.calendarMultiplier > 16;
  const statusMode = isLong && !isSet('statusMode') ? 'optimistic' : given.statusMode;
  const config = completed({ ...given, statusMode });
  checkBoth(config);
  const { rx, tx } = endsOf(config);
  checkReceiver(rx);
  checkTransmitter(tx);
  return config;
}

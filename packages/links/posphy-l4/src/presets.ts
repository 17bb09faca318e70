import type { Random } from '@ip/common';
import type { Params } from './params.js';

export const presets: Readonly<Record<string, Partial<Params>>> = {
  'four-port-receiver': { bufferMode: 'individual', numPorts: 4, dpa: true },
  'wide-transmitter': { direction: 'tx', dataPathWidth: 128, numPorts: 4 },
};

export function randomParams(random: Random): Partial<Params> {
  const dataPathWidth = random.pick([32, 32, 64, 64, 128]);
  const bufferMode = random.pick(['shared', 'individual']);
  const runtimeProgrammable = random.chance(0.5);
  const asymmetricPorts = runtimeProgrammable && random.chance(0.5);
  const [isShared, isWide] = [bufferMode === 'shared', dataPathWidth > 32];
  return {
    direction: random.pick(['rx', 'tx']),
    dataPathWidth,
    atlanticWidth: Math.min(128, random.pick([1, 2]) * dataPathWidth),
    bufferMode,
    numPorts: random.int(1, isShared ? 6 : 3),
    bufferSize: random.pick([4096, 8192]),
    atlanticClock: random.pick(['single', 'multiple']),
    statusEdge: random.pick(['rising', 'falling', 'programmable']),
    atlanticErrorChecking: random.chance(0.8),
    parityProtectedMemory: random.chance(0.3),
    fifoRamBlocks: isShared ? 4 : random.pick([2, 4]),
    runtimeProgrammable,
    calendarMultiplier: random.int(1, 2),
    programmableCalendarLength: runtimeProgrammable && !asymmetricPorts && random.chance(0.5),
    asymmetricPorts,
    hitless: asymmetricPorts && random.chance(0.5),
    dpa: isWide && random.chance(0.4),
    dip4Marking: random.pick(['none', 'optimistic', 'pessimistic']),
    eopDav: random.chance(0.7),
    statusSource: isShared ? random.pick(['fillLevel', 'user']) : 'fillLevel',
    liteTransmitter: isWide && random.chance(0.4),
    statusMode: random.pick(['pessimistic', 'optimistic']),
    switchMode: isShared ? 'credit' : random.pick(['credit', 'eop', 'unit']),
    burstUnitSize: random.pick([32, 64]),
    burstLimit: random.pick([0, 0, 64, 128]),
    maxT: random.pick([0, 0, 600]),
    syncGoodThreshold: random.int(1, 3),
  };
}

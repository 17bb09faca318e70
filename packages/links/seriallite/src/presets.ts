import type { Random } from '@ip/common';
import type { Params } from './params.js';

export const presets: Readonly<Record<string, Partial<Params>>> = {
  reliable: {
    lanes: 2,
    regularPort: false,
    priorityPort: true,
    maxPriorityBytes: 256,
    priorityCrc: 32,
    retry: true,
    flowControl: true,
    backupPause: true,
    clockTolerancePpm: 300,
  },
};

export function randomParams(random: Random): Partial<Params> {
  const lanes = random.pick([1, 1, 2, 3]);
  const priorityPort = random.chance(0.6);
  const regularPort = !priorityPort || random.chance(0.7);
  const isStreaming = random.chance(0.3);
  const crc = random.pick([0, 16, 32]);
  return {
    lanes,
    regularPort,
    priorityPort,
    simulationSpeedup: true,
    wireDelayNs: random.int(0, 20),
    clockTolerancePpm: random.pick([0, 100, 300]),
    optimize: random.pick(['speed', 'size']),
    polarityReversal: random.chance(0.5),
    laneReversal: lanes > 1 && random.chance(0.5),
    signalDetect: random.chance(0.5),
    preEmphasis: random.pick([0, 3, 'dynamic']),
    ...(regularPort && isStreaming && { dataMode: 'streaming' }),
    ...(regularPort && !isStreaming && { regularChannels: random.int(1, 5), regularCrc: crc }),
    ...(priorityPort && {
      priorityChannels: random.int(1, 3),
      priorityCrc: random.pick([16, 32]),
      priorityCrcDirection: random.pick(['both', 'both', 'tx', 'rx']),
      retry: random.chance(0.6),
    }),
    ...(random.chance(0.5) && {
      flowControl: true,
      pauseUnits: random.int(1, 30),
      backupPause: random.chance(0.5),
      avoidStarvation: random.chance(0.5),
    }),
  };
}

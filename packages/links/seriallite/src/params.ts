import { choice, flag, int, numberFromText, real, type Param, type ParamsOf } from '@ip/core';
import * as z from 'zod/mini';

export const maxDepth = 2 ** 24;

type Analog = number | 'dynamic';

function analog(max: number, fallback: number, doc: string): Param<Analog> {
  return {
    schema: z.union([z.int().check(z.gte(0), z.lte(max)), z.literal('dynamic')]),
    doc,
    allowed: `a whole number from 0 to ${max}, or dynamic`,
    choices: `0 to ${max}, dynamic`,
    default: fallback,
    fromText: (text) => numberFromText(text.trim().toLowerCase()),
  };
}

const off = (doc: string): Param<boolean> => flag({ default: false, doc });
const margin = (doc: string): Param<number> => int({ min: 0, max: 65_536, default: 5, doc });
const crc = (doc: string): Param<number> =>
  int({ min: 0, max: 32, default: 0, doc: `${doc}: 0, 16 or 32` });
const direction = (): Param<'both' | 'tx' | 'rx'> =>
  choice(['both', 'tx', 'rx'], { default: 'both', doc: 'Whether this end adds it or checks it' });

export const params = {
  bitRateMbps: real({ min: 500, max: 3125, default: 3125, doc: 'On a lane: 20 times the clock' }),
  snapPeriod: flag({ default: true, doc: 'Raise the rate to a period of whole picoseconds' }),
  lanes: int({ min: 1, max: 16, default: 1, doc: 'Each way. The bus has 2 bytes for each' }),
  wireDelayNs: real({ min: 0, max: 200_000, default: 2.5, doc: 'One way, on the slowest lane' }),
  clockTolerancePpm: int({
    min: 0,
    max: 300,
    default: 0,
    doc: "Of each end's clock: 100 or 300, or 0 if they have one source",
  }),
  polarityReversal: off('Correct lanes whose two wires are swapped'),
  laneReversal: off('Correct lanes that arrive in reverse order'),
  regularPort: flag({ default: true, doc: 'The cut-through port' }),
  priorityPort: off('The store-and-forward port, whose packets cut into regular data'),
  dataMode: choice(['packet', 'streaming'], { default: 'packet', doc: 'Of the regular port' }),
  regularChannels: int({ min: 1, max: 256, default: 1, doc: 'Above 1, packets have an address' }),
  priorityChannels: int({ min: 1, max: 16, default: 1, doc: 'Above 1, packets have an address' }),
  regularCrc: crc('Bits of CRC on regular packets'),
  regularCrcDirection: direction(),
  priorityCrc: crc('Bits of CRC on priority packets'),
  priorityCrcDirection: direction(),
  maxPriorityBytes: int({ min: 2, max: 256, doc: 'By default 32, rounded up to whole words' }),
  checkPrioritySize: flag({ default: true, doc: 'Discard a longer packet, instead of cutting it' }),
  retry: off('Resend priority packets until they are acknowledged'),
  retryMargin: margin('Clocks added to the time-out'),
  flowControl: off('Pause the partner when a receive buffer fills'),
  backupPause: off('Leave room for a second pause, in case the first is lost'),
  avoidStarvation: flag({ default: true, doc: 'Store enough to read on through a pause' }),
  flowTrigger: choice(['present', 'regular', 'priority', 'both'], {
    default: 'present',
    doc: 'The ports whose buffers cause a pause; by default those present',
  }),
  pauseUnits: int({ min: 1, max: 255, default: 255, doc: 'The length of a pause, in 2 clocks' }),
  regularFifoDepth: int({ min: 16, max: maxDepth, default: 16, doc: 'Words, if it is no trigger' }),
  priorityFifoMargin: margin('Spare words in the priority buffer, if it is no trigger'),
  priorityPacketsStored: int({ min: 1, max: 65_536, default: 1, doc: 'In the receive buffer' }),
  regularThresholdMargin: margin('Spare words below the threshold'),
  regularHeadroomMargin: margin('Spare words above the threshold'),
  priorityThresholdMargin: margin('Spare words below the threshold'),
  priorityHeadroomMargin: margin('Spare words above the threshold'),
  optimize: choice(['auto', 'speed', 'size'], {
    default: 'auto',
    doc: 'Speed adds pipeline registers; auto is speed from 4 lanes',
  }),
  txPllBandwidth: choice(['low', 'high'], { default: 'low', doc: 'For the transceiver' }),
  rxPllBandwidth: choice(['low', 'medium', 'high'], { default: 'low', doc: 'For the transceiver' }),
  terminationOhm: int({ min: 100, max: 150, default: 100, doc: '100, 120 or 150' }),
  vodMv: {
    ...analog(1600, 0, 'The swing: by default 1000, or 1200 above 100 ohms'),
    default: undefined,
  } as Param<Analog | undefined>,
  preEmphasis: analog(5, 0, 'For the transceiver'),
  equalization: analog(4, 0, 'For the transceiver'),
  signalDetect: off('Take a loss of signal as a link error'),
  signalLossMv: int({ min: 530, max: 840, default: 530, doc: '530, 700, 740 or 840' }),
  simulationSpeedup: off('A reset of 20 clocks, and compensation every 100'),
};

export type Params = ParamsOf<typeof params>;

import { ceilDiv, ParameterRefusal } from '@ip/common';
import type { PortName } from './codes.js';
import { maxDepth, type Params } from './params.js';
import { checkRules, hasPort, isTrigger } from './rules.js';
import { ackLoop, pauseLoop, quarantineClocks, triggerSize, type BufferSize } from './sizing.js';

export interface Port extends BufferSize {
  readonly name: PortName;
  readonly isStream: boolean;
  readonly channels: number;
  /** The bits of CRC that this end adds, and those that it checks. */
  readonly txCrc: number;
  readonly rxCrc: number;
}

interface Link extends Params {
  /** In a word and in a row. */
  readonly bytes: number;
  readonly isFast: boolean;
  readonly periodPs: number;
  readonly wireClocks: number;
  readonly wireLoop: number;
  readonly priorityBytes: number;
  readonly priorityWords: number;
}

export interface Config extends Link {
  readonly regular: Port | undefined;
  readonly priority: Port | undefined;
  /** Those present, the regular one first. */
  readonly ports: readonly Port[];
  readonly timeOut: number;
  readonly resetClocks: number;
  readonly compensationPeriod: number | undefined;
}

const maxTimeOut = 65_536;

const streams = ({ dataMode }: Params, name: PortName): boolean =>
  name === 'regular' && dataMode === 'streaming';

function bufferOf(link: Link, name: PortName): BufferSize {
  const packetSpace = name === 'priority' ? link.priorityPacketsStored * link.priorityWords : 0;
  if (isTrigger(link, name)) {
    return triggerSize({
      ...link,
      loop: pauseLoop(link) + link.wireLoop + (streams(link, name) ? quarantineClocks : 0),
      packetSpace,
      thresholdMargin: link[`${name}ThresholdMargin`],
      headroomMargin: link[`${name}HeadroomMargin`],
    });
  }
  if (name === 'regular') return { depth: link.regularFifoDepth };
  return { depth: Math.max(16, packetSpace) + link.priorityFifoMargin };
}

function portOf(link: Link, name: PortName): Port | undefined {
  if (!hasPort(link, name)) return undefined;
  const [crc, direction] = [link[`${name}Crc`], link[`${name}CrcDirection`]];
  const size = bufferOf(link, name);
  if (size.depth > maxDepth) {
    const problem = `makes a buffer of ${size.depth} words; the most is ${maxDepth}`;
    throw new ParameterRefusal('priorityPacketsStored', problem);
  }
  return {
    name,
    isStream: streams(link, name),
    channels: link[`${name}Channels`],
    txCrc: direction === 'rx' ? 0 : crc,
    rxCrc: direction === 'tx' ? 0 : crc,
    ...size,
  };
}

function compensationPeriodOf(p: Params): number | undefined {
  if (p.clockTolerancePpm === 0) return undefined;
  return p.simulationSpeedup ? 100 : Math.round(500_000 / p.clockTolerancePpm);
}

export function derive(p: Params): Config {
  checkRules(p);
  const bytes = 2 * p.lanes;
  const exactPeriod = 2e7 / p.bitRateMbps;
  const periodPs = p.snapPeriod ? Math.floor(exactPeriod + 1e-6) : exactPeriod;
  const wireClocks = (1000 * p.wireDelayNs) / periodPs;
  const priorityBytes = p.maxPriorityBytes ?? bytes * ceilDiv(32, bytes);
  const link: Link = {
    ...p,
    bytes,
    isFast: p.optimize === 'auto' ? p.lanes >= 4 : p.optimize === 'speed',
    periodPs,
    wireClocks,
    wireLoop: Math.ceil(2 * wireClocks),
    priorityBytes,
    priorityWords: ceilDiv(priorityBytes, bytes),
  };

  const timeOut = ackLoop(link) + link.wireLoop + p.retryMargin;
  if (p.retry && timeOut > maxTimeOut) {
    const problem = `with wireDelayNs makes a time-out of ${timeOut} clocks; the most is ${maxTimeOut}`;
    throw new ParameterRefusal('retryMargin', problem);
  }
  const [regular, priority] = [portOf(link, 'regular'), portOf(link, 'priority')];
  return {
    ...link,
    regular,
    priority,
    ports: [regular, priority].filter((port) => port !== undefined),
    timeOut,
    resetClocks: p.simulationSpeedup ? 20 : 20_000,
    compensationPeriod: compensationPeriodOf(p),
  };
}

/** The end that matches this one: the same, but with each CRC's direction turned round. */
export function mirrorOf(p: Params): Config {
  const turned = { both: 'both', tx: 'rx', rx: 'tx' } as const;
  return derive({
    ...p,
    regularCrcDirection: turned[p.regularCrcDirection],
    priorityCrcDirection: turned[p.priorityCrcDirection],
  });
}

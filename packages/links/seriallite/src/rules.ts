// The rules between parameters.
import { ParameterRefusal } from '@ip/common';
import type { PortName } from './codes.js';
import { params, type Params } from './params.js';

/** The swings of each termination in mV, in the order of their codes. */
export const swings: Readonly<Record<number, readonly number[]>> = {
  100: [400, 800, 1000, 1200, 1400, 1600],
  120: [480, 960, 1200, 1440],
  150: [600, 1200, 1500],
};
export const terminations = [100, 120, 150];
export const signalThresholds = [530, 700, 740, 840];

export const hasPort = (p: Params, port: PortName): boolean => p[`${port}Port`];

export const isTrigger = (p: Params, port: PortName): boolean =>
  p.flowControl && hasPort(p, port) && ['present', 'both', port].includes(p.flowTrigger);

function requireAmong(p: Params, name: keyof Params, allowed: readonly unknown[], when = ''): void {
  if (allowed.includes(p[name])) return;
  throw new ParameterRefusal(name, `is ${p[name]}; ${when}it must be one of ${allowed.join(', ')}`);
}

/** What some parameters need in order to mean anything, and whether it is there. */
function needsOf(p: Params): [string, boolean, (keyof Params)[]][] {
  const hasPackets = p.regularPort && p.dataMode === 'packet';
  const [regular, priority] = [isTrigger(p, 'regular'), isTrigger(p, 'priority')];
  return [
    ['2 or more lanes', p.lanes > 1, ['laneReversal']],
    ['regularPort', p.regularPort, ['dataMode', 'regularFifoDepth']],
    ['regularPort with dataMode packet', hasPackets, ['regularChannels', 'regularCrc']],
    ['priorityPort', p.priorityPort, ['priorityChannels', 'priorityCrc', 'maxPriorityBytes']],
    ['priorityPort', p.priorityPort, ['checkPrioritySize', 'retry']],
    ['priorityPort', p.priorityPort, ['priorityFifoMargin', 'priorityPacketsStored']],
    ['regularCrc', p.regularCrc > 0, ['regularCrcDirection']],
    ['priorityCrc', p.priorityCrc > 0, ['priorityCrcDirection']],
    ['retry', p.retry, ['retryMargin']],
    ['flowControl', p.flowControl, ['backupPause', 'avoidStarvation', 'flowTrigger', 'pauseUnits']],
    ['a port that is no flowTrigger', !regular, ['regularFifoDepth']],
    ['a port that is no flowTrigger', !priority, ['priorityFifoMargin']],
    ['flowControl on its port', regular, ['regularThresholdMargin', 'regularHeadroomMargin']],
    ['flowControl on its port', priority, ['priorityThresholdMargin', 'priorityHeadroomMargin']],
    ['signalDetect', p.signalDetect, ['signalLossMv']],
  ];
}

export function checkRules(p: Params): void {
  if (!p.regularPort && !p.priorityPort) {
    throw new ParameterRefusal('regularPort', 'is false, and so is priorityPort; one is needed');
  }
  requireAmong(p, 'clockTolerancePpm', [0, 100, 300]);
  requireAmong(p, 'regularCrc', [0, 16, 32]);
  requireAmong(p, 'priorityCrc', [0, 16, 32]);
  requireAmong(p, 'terminationOhm', terminations);
  requireAmong(p, 'signalLossMv', signalThresholds);
  if (p.vodMv !== undefined) {
    const allowed = [...swings[p.terminationOhm]!, 'dynamic'];
    requireAmong(p, 'vodMv', allowed, `at ${p.terminationOhm} ohms `);
  }
  for (const [need, isMet, names] of needsOf(p)) {
    const idle = isMet ? undefined : names.find((name) => p[name] !== params[name].default);
    if (idle !== undefined) throw new ParameterRefusal(idle, `is ${p[idle]}, which needs ${need}`);
  }
  for (const port of ['regular', 'priority'] as const) {
    if (hasPort(p, port) || ![port, 'both'].includes(p.flowTrigger)) continue;
    throw new ParameterRefusal('flowTrigger', `is ${p.flowTrigger}, which needs ${port}Port`);
  }
  const bytes = 2 * p.lanes;
  if (p.checkPrioritySize && (p.maxPriorityBytes ?? 0) % bytes !== 0) {
    const rule = `with checkPrioritySize it must be a multiple of the ${bytes} bytes in a word`;
    throw new ParameterRefusal('maxPriorityBytes', `is ${p.maxPriorityBytes}; ${rule}`);
  }
}

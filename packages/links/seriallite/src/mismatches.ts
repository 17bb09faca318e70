import type { Config } from './config.js';

const mustBeEqual = [
  'lanes',
  'regularPort',
  'priorityPort',
  'dataMode',
  'retry',
  'flowControl',
  'regularChannels',
  'priorityChannels',
  'clockTolerancePpm',
] as const;

function crcMismatches(from: Config, to: Config, sender: string): string[] {
  return from.ports.flatMap(({ name, txCrc }) => {
    const checked = to[name]?.rxCrc ?? txCrc;
    if (checked === txCrc) return [];
    return `${name}Crc: the ${sender} end adds ${txCrc} bits, and the other checks ${checked}`;
  });
}

/** Why two configured ends cannot work together, a line for each reason. */
export function mismatches(
  { config: a }: { config: Config },
  { config: b }: { config: Config },
): string[] {
  const compared: [string, unknown, unknown][] = [
    ['bitRateMbps', 2e7 / a.periodPs, 2e7 / b.periodPs],
    ...mustBeEqual.map((name): [string, unknown, unknown] => [name, a[name], b[name]]),
  ];
  if (a.priorityPort && b.priorityPort) {
    compared.push(['maxPriorityBytes', a.priorityBytes, b.priorityBytes]);
  }
  const unequal = compared
    .filter(([, first, second]) => first !== second)
    .map(([name, first, second]) => `${name}: ${String(first)} against ${String(second)}`);
  return [...unequal, ...crcMismatches(a, b, 'first'), ...crcMismatches(b, a, 'second')];
}

import { clog2 } from '@ip/common';
import { hasAddresses, isPolled, isTransmit, wordPins, type Bus, type Pin } from '@ip/posphy';

function statusPins(bus: Bus): Pin[] {
  const count = bus.channels.length;
  if (!isPolled(bus)) return [{ line: 'direct', name: 'dtpa', width: count, from: 'phy' }];
  const polling: Pin[] = [
    { line: 'adr', name: 'tadr', width: clog2(count), from: 'link' },
    { line: 'polled', name: 'ptpa', width: 1, from: 'phy' },
  ];
  if (bus.status === 'polledIgnoreStpa') return polling;
  return [...polling, { line: 'selected', name: 'stpa', width: 1, from: 'phy' }];
}

export function pins(bus: Bus): Pin[] {
  const [letter, from] = isTransmit(bus) ? (['t', 'link'] as const) : (['r', 'phy'] as const);
  const select: Pin[] = hasAddresses(bus)
    ? [{ line: 'sx', name: `${letter}sx`, width: 1, from }]
    : [];
  const enable: Pin = { line: 'enb', name: `${letter}enb`, width: 1, from: 'link', idle: 1 };
  const valid: Pin = { line: 'val', name: 'rval', width: 1, from: 'phy' };
  return [...wordPins(bus), enable, ...select, ...(isTransmit(bus) ? statusPins(bus) : [valid])];
}

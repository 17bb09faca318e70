import { hasAddresses, isPolled, isTransmit, wordPins, type Bus, type Pin } from '@ip/posphy';

/** The address to which no port answers. */
export const nullAddress = 31;

/** Outputs that the PHYs on a bus take turns to drive, and the pin that says when this one does. */
function shared(line: 'dataDriven' | 'polledDriven' | 'selectedDriven', group: Pin[]): Pin[] {
  const enable: Pin = { line, name: `${group[0]!.name}_oe`, width: 1, from: 'phy' };
  return [...group.map((pin) => ({ ...pin, drivenWhile: line })), enable];
}

function statusPins(bus: Bus, letter: string): Pin[] {
  const width = bus.channels.length;
  if (!isPolled(bus)) return [{ line: 'direct', name: `d${letter}pa`, width, from: 'phy' }];
  const polled = shared('polledDriven', [
    { line: 'polled', name: `p${letter}pa`, width: 1, from: 'phy' },
  ]);
  if (!isTransmit(bus) || bus.status === 'polledIgnoreStpa') return polled;
  const selected: Pin = { line: 'selected', name: 'stpa', width: 1, from: 'phy' };
  return [...polled, ...shared('selectedDriven', [selected])];
}

function dataPins(bus: Bus): Pin[] {
  if (isTransmit(bus)) return wordPins(bus);
  const group: Pin[] = [...wordPins(bus), { line: 'val', name: 'rval', width: 1, from: 'phy' }];
  return hasAddresses(bus) ? shared('dataDriven', group) : group;
}

export function pins(bus: Bus): Pin[] {
  const letter = isTransmit(bus) ? 't' : 'r';
  const enable: Pin = { line: 'enb', name: `${letter}enb`, width: 1, from: 'link', idle: 1 };
  const address: Pin = {
    line: 'adr',
    name: `${letter}adr`,
    width: 5,
    from: 'link',
    idle: nullAddress,
  };
  return [
    ...dataPins(bus),
    enable,
    ...(hasAddresses(bus) ? [address] : []),
    ...statusPins(bus, letter),
  ];
}

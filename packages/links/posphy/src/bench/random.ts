import { range, type Random } from '@ip/common';
import { isTransmit, type StatusMode } from '../bus.js';
import type { Clocking, Params, PortType } from '../params.js';

function statusModes(level: number, transmits: boolean, channels: number): StatusMode[] {
  const modes: StatusMode[] = channels === 1 ? ['direct', 'directNoAddressing'] : ['direct'];
  if (level === 3 && (!transmits || channels === 1)) return modes;
  return transmits ? [...modes, 'polled', 'polledIgnoreStpa'] : [...modes, 'polled'];
}

/** Legal parameters for an A of this level, with few channels. */
export function randomParams(
  random: Random,
  level: number,
  bridges: readonly PortType[],
): Partial<Params> {
  const [direction, layer] = [random.pick(['source', 'sink']), random.pick(['link', 'phy'])];
  const channels = random.pick([1, 2, 3]);
  const width = random.pick([8, 16, 32]);
  const packetAvailable = random.pick(
    statusModes(level, isTransmit({ layer, direction }), channels),
  );
  const parity = random.pick(['none', 'odd', 'even']);

  const sides = range(channels).map(() => {
    const type = random.pick<PortType>(['atlanticSlave', 'atlanticMaster', random.pick(bridges)]);
    const bits = random.pick(type.startsWith('atlantic') ? [8, 16, 32, 64] : [8, 16, 32]);
    const mayLackFifo = type === 'atlanticMaster' && bits >= width;
    const clocking = random.pick<Clocking>(['aClock', 'bClock', mayLackFifo ? 'none' : 'aClock']);
    return { type, bits, clocking };
  });
  const clockings = sides.map(({ clocking }) => clocking);
  const hasAddresses = packetAvailable !== 'directNoAddressing';
  const isSource = direction === 'source';
  return {
    ...{ direction, layer, channels, width, packetAvailable, parity },
    bType: sides.map(({ type }) => type),
    bWidth: sides.map(({ bits }) => bits),
    bClocking: clockings,
    commonBClock: clockings.includes('bClock') && random.chance(0.5),
    parErrOnErr: parity !== 'none' && random.chance(0.5),
    fixedBurst: isSource && !clockings.includes('none') && random.chance(0.3),
    baseAddress: level === 2 && hasAddresses ? random.int(0, 31 - channels) : 0,
    ...(level === 3 && hasAddresses && isSource && { sxMode: random.pick(['normal', 'always']) }),
  };
}

import type { ConfiguredCore, Figure, ParamShape } from '@ip/core';
import { driveLink, type LinkDeclaration } from '@ip/link';
import { connectBench } from './bench/connect.js';
import { senderOf } from './bench/far-end.js';
import { shapeOf, timingOf } from './bench/shape.js';
import { linkModel, traceDecoder } from './model/link.js';
import { buildInstance } from './rtl/instance.js';
import { domainsOf, portsOf, type Ports } from './rtl/ports.js';
import { busesOf, isBus, type Structure } from './structure.js';

type Part =
  'domains' | 'ports' | 'rtl' | 'timing' | 'figures' | 'shape' | 'model' | 'connect' | 'trace';

function figuresOf({ a, paths }: Structure): Record<string, Figure> {
  const { usualMhz } = a.level;
  return {
    lineMbps: { value: a.width * usualMhz, doc: `Mbit/s on A at ${usualMhz} MHz` },
    fifoWords: {
      value: paths.map(({ fifo }) => fifo?.depth ?? 0),
      doc: "Words in each channel's FIFO. The last bytes of a packet take a whole one",
    },
    atlanticRemoteBurst: {
      value: paths.map(({ b }) => (isBus(b) ? 0 : b.options.remoteBurst)),
      doc: 'For each B that is an Atlantic write: the bytes that may follow the fall of dav',
    },
  };
}

/** All of a core's declaration that follows from its structure. */
export const posphyParts: Pick<LinkDeclaration<ParamShape, Structure, Ports>, Part> = {
  domains: domainsOf,
  ports: portsOf,
  rtl: buildInstance,
  timing: timingOf,
  figures: figuresOf,
  shape: shapeOf,
  model: linkModel,
  connect: connectBench,
  trace: (structure) =>
    Object.fromEntries(
      busesOf(structure).map(({ name, bus }) => [
        name,
        traceDecoder(senderOf(structure, name, bus)),
      ]),
    ),
};

/** The bytes a clock of A that a core's bench carries, with no stalls, in packets of each length. */
export function packetRates(
  core: ConfiguredCore,
  lengths: readonly number[] = [1, 40, 65, 1500],
): { length: number; bytesPerClock: number }[] {
  return lengths.map((length) => {
    const traffic = {
      packets: Math.ceil(100_000 / (length + 20)),
      lengths: [length, length] as const,
    };
    return { length, bytesPerClock: driveLink(core, { traffic }).throughput.bytesPerClock };
  });
}

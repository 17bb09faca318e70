import { nominalSizes, packetStimulus, readRegister, writeRegister } from '@ip/video';
import type { Access, StimulusContext, VideoEvent } from '@ip/video';
import { tableOffset, type GammaConfig } from './params.js';

/** Accesses to the entries that the stimulus changes: the ends, which its samples often hit, and one more. */
function onEntries(
  { links, contents }: GammaConfig,
  access: (entry: number, port: number) => Access,
): Access[] {
  return links.buses.flatMap((_, port) =>
    [0, 5, contents.length - 1].map((entry) => access(entry, port)),
  );
}

export function stimulus(config: GammaConfig, context: StimulusContext): VideoEvent[][] {
  const { bitsPerSample } = config;
  const change = (): Access[] => [
    ...onEntries(config, (entry, port) =>
      writeRegister(tableOffset + entry, Number(context.random.bits(bitsPerSample)), port),
    ),
    // Each is beside an entry: Status, an unchanged entry, and the last but one.
    ...onEntries(config, (entry, port) => readRegister(tableOffset + entry - 1, port)),
    ...onEntries(config, (entry, port) => readRegister(tableOffset + entry, port)),
  ];
  return packetStimulus(context, { ...nominalSizes(config), change });
}

export function wipe(config: GammaConfig): VideoEvent[][] {
  return [
    onEntries(config, (entry, port) =>
      writeRegister(tableOffset + entry, config.contents[entry]!, port),
    ),
  ];
}

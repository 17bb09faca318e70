import type { ConfiguredCore, PortInfo, Timing } from '@ip/core';
import { briefText } from './value-text.js';

/** What follows from a core's parameters. */
export interface Facts extends Timing {
  readonly multipliers: number;
  readonly figures: readonly { name: string; text: string; doc: string }[];
  readonly ports: readonly PortInfo[];
}

const mostItems = 64;

export function factsOf(core: ConfiguredCore): Facts {
  const figures = Object.entries(core.figures).map(([name, { value, doc }]) => {
    return { name, doc, text: briefText(value, mostItems) };
  });
  const { multipliers } = core.declaration.resources(core.config);
  return { ...core.timing, multipliers, figures, ports: core.ports };
}

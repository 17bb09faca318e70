import type { Figure } from '@ip/core';
import { bitRange, describeFields } from './layout.js';
import type { BusPlan, Plan } from './plan.js';
import type { StreamPlan } from './stream-plan.js';

type Entry = readonly [name: string, value: string | number | undefined, doc: string];

function streamEntries(plan: StreamPlan): Entry[] {
  const { name, bundle, options, flipBit, buffer, isInput } = plan;
  const flip = flipBit === undefined ? [] : [`flip_sop ${bitRange(flipBit, 1)}`];
  const listed = (texts: string[]): string | undefined =>
    texts.length > 0 ? texts.join(', ') : undefined;
  const padding = isInput ? 'Padding is ignored' : 'Padding has the sign, or zeros';
  // Left unexplained, it passes for the start of frame that AXI video has in the same place.
  const flipNote = flipBit === undefined ? '' : '. Tie flip_sop low: it is not a start marker';
  const user = listed([...describeFields(plan.user), ...flip]);
  const lastOf = plan.protocol === 'load' ? 'the last word of a set' : plan.eop?.name;
  return [
    [`${name}_tdata`, listed(describeFields(plan.data)), padding],
    [`${name}_tuser`, user, `Goes with each beat${flipNote}`],
    [`${name}_tlast`, lastOf, 'Ends a packet'],
    [`${name}_tkeep`, plan.empty?.name, 'Low for the bytes of unused symbols'],
    [`${name}_tid`, plan.channel?.name, 'The channel'],
    [`${name}_tready`, options.ready === false ? 'absent' : undefined, `${bundle} cannot wait`],
    [`${name}_fifo`, buffer?.depth, 'Beats that the wrapper can hold'],
  ];
}

function busEntry({ name, bundle, avalon, options }: BusPlan): Entry {
  const place = `word n of ${bundle} at byte ${options.dataWidth / 8}n`;
  return [name, `${place}, in ${bitRange(0, avalon.dataWidth)}`, 'AXI4-Lite'];
}

/** The layout of each AXI port, for `info`, the report and the instantiation template. */
export function layoutFigures({ streams, buses, unwrapped }: Plan): Record<string, Figure> {
  const entries = [
    ...streams.flatMap(streamEntries),
    ...buses.map(busEntry),
    ...Object.entries(unwrapped).map(([bundle, reason]): Entry => [
      `${bundle}_ports`,
      'not on AXI',
      `As they were: ${reason}`,
    ]),
  ];
  const stated = entries.filter(([, value]) => value !== undefined);
  return Object.fromEntries(stated.map(([name, value, doc]) => [name, { value, doc }]));
}

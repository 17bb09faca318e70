// Every attribute that speaks to a synthesis tool is in this file.
import type { Attributes } from '@ip/hdl';

export const ramStyles = ['auto', 'registers', 'distributed', 'block', 'large'] as const;

/** Where a memory should go: flip-flops, LUT RAM, block RAM, or the device's largest RAM. */
export type RamStyle = (typeof ramStyles)[number];

interface Spellings {
  readonly yosys?: string;
  readonly vivado: string;
  readonly quartus?: string;
  readonly synplify?: string;
}

// Yosys obeys only the first of these that it finds, and stops if the device has no such RAM. It
// looks at its own attribute first, so that one hides a style that some devices lack. Quartus
// names block RAM only by device (M9K, M10K, M20K), so there it is left to choose.
const ramSpellings: Record<RamStyle, Spellings> = {
  auto: { vivado: 'auto' },
  registers: { vivado: 'registers', quartus: 'logic', synplify: 'registers' },
  distributed: { yosys: 'auto', vivado: 'distributed', quartus: 'MLAB', synplify: 'distributed' },
  block: { vivado: 'block', synplify: 'block_ram' },
  large: { yosys: 'block', vivado: 'ultra', synplify: 'block_ram' },
};

const romInLogic = {
  rom_block: 'logic',
  rom_style: 'distributed',
  romstyle: 'logic',
  syn_romstyle: 'logic',
};

const romStyles: Record<RamStyle, Attributes> = {
  auto: {},
  registers: romInLogic,
  distributed: romInLogic,
  block: { rom_style: 'block' },
  large: { rom_style: 'block' },
};

export function checkStyle(
  name: string,
  style: RamStyle,
  allowed: readonly RamStyle[] = ramStyles,
): void {
  if (allowed.includes(style)) return;
  throw new RangeError(`${name} has the style ${style}; use one of ${allowed.join(', ')}`);
}

/** With `ignoreCollisions`, tools add no logic to define a read of a word that is being written. */
export function ramAttributes(style: RamStyle, ignoreCollisions: boolean): Attributes {
  const { yosys, vivado, quartus, synplify } = ramSpellings[style];
  const listed = (value: string | undefined): string =>
    [value, ignoreCollisions && 'no_rw_check'].filter(Boolean).join(', ');
  const attributes = {
    no_rw_check: ignoreCollisions,
    ram_block: yosys,
    ram_style: vivado,
    ramstyle: listed(quartus),
    syn_ramstyle: listed(synplify),
  };
  const present = Object.entries(attributes).filter(([, value]) => Boolean(value));
  return Object.fromEntries(present) as Attributes;
}

/** Yosys is left to choose, since not every device's block RAM has two such ports. */
export function trueDualPortAttributes(style: RamStyle): Attributes {
  return { ...ramAttributes(style, true), ram_block: 'auto' };
}

export function romAttributes(style: RamStyle): Attributes {
  return romStyles[style];
}

/** Keeps a synchronizer's stages as separate flip-flops, placed close together. */
export const synchronizerAttributes: Attributes = {
  ASYNC_REG: 'TRUE',
  shreg_extract: 'no',
  preserve: true,
  dont_merge: true,
  syn_preserve: true,
};

import { writeRegister, type Size, type Write } from '@ip/video';
import type { ScalerConfig } from './registers.js';
import type { Direction, Table } from './scaling.js';

/** The writes that set the output's size. */
export function sizeWrites({ addresses }: ScalerConfig, { width, height }: Size): Write[] {
  return [
    writeRegister(addresses.outputWidth, width),
    writeRegister(addresses.outputHeight, height),
  ];
}

/** The writes that load a table into a bank. */
export function tableWrites(
  { addresses }: ScalerConfig,
  direction: Direction,
  { table, bank }: { table: Table; bank: number },
): Write[] {
  const at = addresses[direction];
  const phases = table.flatMap((row, phase) => [
    ...row.map((value, tap) => writeRegister(at.taps + tap, value)),
    writeRegister(at.phase, phase),
  ]);
  return [writeRegister(at.writeBank, bank), ...phases];
}

import type { Cancel, Control, Unit } from './controls.js';
import { wordsOfBytes, type Format } from './packet.js';
import { decodeParallel, encodeParallel } from './parallel/symbols.js';
import { decodeSerial, encodeSerial } from './serial/symbols.js';

/** A serial symbol holds an acknowledgement or status and a command; a parallel one, one control. */
export function symbolOf(format: Format, ...controls: [Control, ...Control[]]): Unit {
  if (format === 'serial') return { kind: 'symbol', bits: encodeSerial(controls) };
  if (controls.length > 1) throw new Error('a parallel symbol holds one control');
  return { kind: 'symbol', bits: encodeParallel(controls[0]) };
}

/** Undefined if the symbol is corrupt. */
export function controlsOf(format: Format, bits: number): Control[] | undefined {
  return format === 'serial' ? decodeSerial(bits) : decodeParallel(bits);
}

/** What a unit says; nothing, unless it is a good symbol. */
export function controlsIn(format: Format, unit: Unit): Control[] {
  return unit.kind === 'symbol' ? (controlsOf(format, unit.bits) ?? []) : [];
}

export function dataUnits(format: Format, wire: Uint8Array): Unit[] {
  return wordsOfBytes(wire).map((bits, index) => ({
    kind: 'data',
    bits,
    ...(format === 'parallel' && index === 0 && { starts: true }),
  }));
}

/** A packet with its delimiters. With an `end` of null it is left open. */
export function packetUnits(
  format: Format,
  wire: Uint8Array,
  { end = 'end' }: { end?: 'end' | Cancel | null } = {},
): Unit[] {
  return [
    ...(format === 'serial' ? [symbolOf(format, { kind: 'start' })] : []),
    ...dataUnits(format, wire),
    ...(end === null ? [] : [symbolOf(format, { kind: end })]),
  ];
}

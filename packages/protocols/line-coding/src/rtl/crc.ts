import { clog2, range } from '@ip/common';
import { bool, concat, mux, pack, select, uint, type UInt } from '@ip/hdl';
import { checkCrcSpec, type CrcSpec } from '../crc-specs.js';

const reversed = (value: UInt): UInt => concat(...value.toBools());

const bytesOf = (data: UInt): UInt[] =>
  range(data.width / 8).map((index) => data.slice(8 * index + 7, 8 * index));

/** x^first, x^(first + 1) and so on, modulo the polynomial. */
function powers({ width, polynomial }: CrcSpec, first: number, count: number): bigint[] {
  const divisor = (1n << BigInt(width)) | BigInt(polynomial);
  const up = (value: bigint): bigint => (value << 1n) ^ ((value >> BigInt(width - 1)) * divisor);
  const down = (value: bigint): bigint => (value ^ ((value & 1n) * divisor)) >> 1n;
  const all = [range(Math.abs(first)).reduce(first < 0 ? down : up, 1n)];
  while (all.length < count) all.push(up(all.at(-1)!));
  return all;
}

/** `value` times x^power, modulo the polynomial: a parity for each bit of the result. */
function timesPower(spec: CrcSpec, value: UInt, power: number): UInt {
  const columns = powers(spec, power, value.width);
  const maskOf = (bit: number): bigint =>
    columns.reduceRight((mask, column) => (mask << 1n) | ((column >> BigInt(bit)) & 1n), 0n);
  return pack(range(spec.width).map((bit) => value.and(maskOf(bit)).parity()));
}

function requireBytes(data: UInt, unit: number): void {
  if (data.width % (8 * unit) === 0) return;
  throw new RangeError(`this CRC takes multiples of ${8 * unit} bits, not ${data.width}`);
}

/** The register before any data. */
export function crcStart(spec: CrcSpec): UInt {
  checkCrcSpec(spec);
  return uint(spec.width).of(spec.start);
}

/** The register after `data`, whose first byte or bit is on top. It is logic only. */
export function crcStep(spec: CrcSpec, state: UInt, data: UInt): UInt {
  checkCrcSpec(spec);
  if (spec.reflect) requireBytes(data, 1);
  const message = spec.reflect ? pack(bytesOf(data).map(reversed)) : data;
  // Adding the register to the first bits lets one matrix serve both.
  const width = Math.max(spec.width, data.width);
  const atTop = (value: UInt): UInt => value.shl(width - value.width);
  const sum = atTop(uint(spec.width).of(state)).xor(atTop(message));
  return timesPower(spec, sum, spec.width + data.width - width);
}

/**
 * The register after all but the `unusedBytes` lowest bytes of `data`. They are fewer than all, and
 * a multiple of `granule`, which is a power of two.
 */
export function crcStepPartial(
  spec: CrcSpec,
  state: UInt,
  data: UInt,
  unusedBytes: UInt,
  { granule = 1 }: { granule?: number } = {},
): UInt {
  if (granule !== 2 ** clog2(granule)) throw new RangeError(`granule ${granule} is no power of 2`);
  requireBytes(data, granule);
  const choices = data.width / (8 * granule);
  const unused = unusedBytes.shr(clog2(granule)).resize(clog2(choices));
  if (choices <= 2 || BigInt(spec.polynomial) % 2n === 0n) {
    const steps = range(choices).map((n) => crcStep(spec, state, data.shr(8 * granule * n)));
    return choices === 1 ? steps[0]! : select(unused, steps);
  }

  // Zeros stand in for the unused bytes, and are then divided out again.
  const zeroed = bytesOf(data).map((byte, index) => {
    const place = Math.floor(index / granule);
    return mux(place < choices - 1 ? unused.gt(place) : bool.of(false), 0, byte);
  });
  return unused
    .toBools()
    .reduce(
      (sum, isSet, bit) => mux(isSet, timesPower(spec, sum, -8 * granule * 2 ** bit), sum),
      crcStep(spec, state, pack(zeroed)),
    );
}

/** The CRC that a register stands for. */
export function crcValue(spec: CrcSpec, state: UInt): UInt {
  return (spec.reflect ? reversed(state) : state).xor(spec.xorOut);
}

/** The same as it follows its message, with the first byte on top. */
export function crcTrailer(spec: CrcSpec, state: UInt): UInt {
  const value = crcValue(spec, state);
  if (!spec.reflect) return value;
  requireBytes(value, 1);
  return concat(...bytesOf(value));
}

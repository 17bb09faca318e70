import { ParameterRefusal, range, type Random } from '@ip/common';
import { flag, int, real, type AddressMap, type MappedRegister, type ParamsOf } from '@ip/core';
import { controlMap, filterLinks, nominalSizeParams, numberList, planeParams } from '@ip/video';
import { randomPlaneParams, randomSize, streamFormat, type BusLink, type Links } from '@ip/video';

export const params = {
  ...nominalSizeParams,
  ...planeParams,
  bitsPerSample: int({ min: 4, max: 16, default: 8, doc: 'Bits in a sample' }),
  gamma: real({
    min: 0.01,
    max: 100,
    doc: 'The table starts as full scale times (x / full scale)^(1 / gamma)',
  }),
  table: numberList({
    length: { min: 2 ** 4, max: 2 ** 16 },
    range: { min: 0, max: 2 ** 16 - 1 },
    doc: 'Or it starts with these, one for each sample value. With neither, it changes nothing',
  }),
  runtimeControl: flag({
    default: true,
    doc: 'Each table has an Avalon-MM slave, and the core waits for Go. Without, the tables are ROM',
  }),
};

export type GammaParams = ParamsOf<typeof params>;

export interface GammaConfig extends GammaParams {
  /** What every table holds at power-up. */
  readonly contents: readonly number[];
  readonly links: Links;
}

/** The word address of a table's first entry. */
export const tableOffset = 2;

function contentsOf({ table, gamma, bitsPerSample }: GammaParams): readonly number[] {
  const top = 2 ** bitsPerSample - 1;
  if (table === undefined)
    return range(top + 1).map((x) => Math.round(top * (x / top) ** (1 / (gamma ?? 1))));
  if (gamma !== undefined) throw new ParameterRefusal('table', 'give it or gamma, not both');
  const needs = `samples of ${bitsPerSample} bits`;
  if (table.length !== top + 1) {
    throw new ParameterRefusal(
      'table',
      `found ${table.length} entries, but ${needs} need ${top + 1}`,
    );
  }
  const excess = table.findIndex((entry) => entry > top);
  if (excess < 0) return table;
  throw new ParameterRefusal(
    'table',
    `found ${table[excess]!} at [${excess}], but ${needs} end at ${top}`,
  );
}

/** Written out, as the table is a RAM and can be longer than a map of registers may be. */
function mapOf(name: string, bits: number, hasControl: boolean): AddressMap {
  const doc = 'What a sample of this value becomes, at once. A reset leaves it as it is';
  const table: MappedRegister = {
    name: 'table',
    offset: tableOffset,
    isArray: true,
    count: 2 ** bits,
    stride: 1,
    doc: 'The look-up table',
    fields: [
      {
        name: 'value',
        offset: 0,
        width: bits,
        signed: false,
        access: 'readWrite',
        resets: [],
        doc,
      },
    ],
  };
  const control = hasControl ? controlMap(bits, {}).layout : [];
  return { name, dataWidth: bits, addressWidth: bits + 1, layout: [...control, table] };
}

export function derive(p: GammaParams): GammaConfig {
  const format = streamFormat(p);
  const buses = range(p.runtimeControl ? format.parallel : 0).map((lane): BusLink => {
    const name = format.parallel === 1 ? 'gamma_lut' : `gamma_lut_${lane}`;
    return { name: `${name}_av`, map: mapOf(name, format.bits, lane === 0) };
  });
  return { ...p, contents: contentsOf(p), links: { ...filterLinks(format), buses } };
}

export function randomParams(random: Random): Partial<GammaParams> {
  const bitsPerSample = random.int(4, 9);
  const table = range(2 ** bitsPerSample).map(() => Number(random.bits(bitsPerSample)));
  return {
    ...randomSize(random),
    ...randomPlaneParams(random),
    bitsPerSample,
    ...random.pick([{ table }, { gamma: random.int(3, 30) / 10 }]),
    runtimeControl: random.chance(0.7),
  };
}

import { rom, simpleRam } from '@ip/blocks';
import { range } from '@ip/common';
import { concat, mux, select, sint, uintUpTo, type Builder, type SInt, type UInt } from '@ip/hdl';
import { leastRamWords, type BusWrite } from './coefficient-bus.js';
import { ramStyle, type Plan } from './plan.js';
import {
  indexed,
  lookUp,
  lookUpFlag,
  lookUpNumber,
  mapTable,
  signedWidthOf,
  valuesIn,
  type Position,
  type Table,
} from './tables.js';

/** From this many entries up, a table of fixed taps is a ROM, which may become a block RAM. */
const leastRomWords = 64;

/** Which coefficient one multiplier needs, a clock before it is due. */
export interface CoefficientRequest {
  /** Undefined while the multiplier rests. */
  readonly words: Table<number>;
  readonly at: Position;
  readonly bank: UInt;
}

/** Whether each multiplier goes through so many changeable taps that it has a RAM for them. */
export function tapsAreInRam({ config, schedule }: Plan): boolean {
  const count = schedule.rounds * schedule.steps * config.banks.length;
  const bits = count * config.coefficientWidth;
  return config.isWritable && count >= leastRamWords && bits > config.delayRamThreshold;
}

/** A tap that never changes is only as wide as it needs to be, and a lone one is a constant. */
function fixedCoefficient(m: Builder, { config }: Plan, request: CoefficientRequest): SInt {
  const { index, list } = indexed(
    mapTable(request.words, (word) => word ?? -1),
    request.at,
  );
  const entries = config.banks.length > 1 ? 2 ** index.width : list.length;
  const values = config.banks.flatMap((taps) =>
    range(entries).map((at) => taps[list[at] ?? -1] ?? 0),
  );
  const type = sint(signedWidthOf(values));
  if (valuesIn([values]).length === 1) return type.of(values[0]!);

  const address = concat(request.bank, index);
  if (values.length < leastRomWords) {
    const options = values.map((value) => type.of(value));
    return m.delay('coefficient', select(address, options));
  }
  // Padding covers the addresses that pass by while the sequencer's copies are still junk.
  const words = range(2 ** address.width).map((at) => values[at] ?? 0);
  return rom(m, 'coefficients', { type, words, address });
}

/** The bus must leave a tap alone while it is in use, so reading it across clocks is safe. */
function registerCoefficient(
  m: Builder,
  { config }: Plan,
  { words, at, bank }: CoefficientRequest,
  bus: BusWrite,
): SInt {
  const orRest = mapTable(words, (word) => word ?? -1);
  const ofEachBank = config.banks.map((_, index) =>
    lookUp(orRest, at, (word) => (word < 0 ? bus.data.type.zero : bus.register(index, word))),
  );
  return m.delay('coefficient', select(bank, ofEachBank), { crossing: 'data' });
}

/** A RAM with just the stretch of each bank that the multiplier uses. */
function ramCoefficient(
  m: Builder,
  { config }: Plan,
  { words, at, bank }: CoefficientRequest,
  bus: BusWrite,
): SInt {
  const [first, last] = [Math.min(...valuesIn(words)), Math.max(...valuesIn(words))];
  const offsetType = uintUpTo(last - first);
  const stretch = 2 ** offsetType.width;
  const depth = stretch * 2 ** bank.width;
  const offsets = mapTable(words, (word) => (word === undefined ? undefined : word - first));

  const word = simpleRam(m, 'coefficients', {
    depth,
    write: {
      domain: bus.domain,
      enable: bus.enable.and(bus.word.ge(first)).and(bus.word.le(last)),
      address: concat(bus.bank, bus.word.subWrap(first).resize(offsetType)),
      data: bus.data,
    },
    read: { address: concat(bank, lookUpNumber(offsets, at).resize(offsetType)) },
    initial: config.banks.flatMap((taps) => range(stretch).map((at) => taps[first + at] ?? 0)),
    style: ramStyle(config, depth * config.coefficientWidth),
  });
  const rests = lookUpFlag(
    mapTable(words, (used) => used === undefined),
    at,
  );
  return rests.constant === 0n ? word : mux(m.delay('rests', rests), 0, word);
}

/** A multiplier's coefficient, a clock after the request. It is zero while the multiplier rests. */
export function coefficient(
  m: Builder,
  plan: Plan,
  request: CoefficientRequest,
  bus: BusWrite | undefined,
): SInt {
  if (bus === undefined) return fixedCoefficient(m, plan, request);
  return (tapsAreInRam(plan) ? ramCoefficient : registerCoefficient)(m, plan, request, bus);
}

import { ceilDiv, intArrayOf, range, type Random } from '@ip/common';
import { cornerSamples } from '@ip/filter';
import type { FirConfig } from '../config.js';
import type { BusAccess, FirInput } from '../model.js';

/** Seconds in a slow simulator. The stimulus goes past it only to bring data to every tap. */
const clockBudget = 200_000;

/** Samples after which every beat, in and out, is full, so that nothing is left inside. */
const wholeBeats = ({ sink, source, decimation }: FirConfig): number =>
  sink.lanes * source.lanes * decimation;

function block(config: FirConfig, times: number, random: Random): FirInput {
  const { channels, banks, bankBits, input } = config;
  const series = range(channels).map(() =>
    cornerSamples({ ...config, taps: random.pick(banks) }, random),
  );
  const samples = range(times).flatMap((time) =>
    series.map((corners) => corners[time] ?? random.value(input)),
  );
  // Tags past the last bank are included, since they have a meaning too.
  const tags = bankBits === 0 ? undefined : samples.map(() => Number(random.bits(bankBits)));
  return { channels, data: intArrayOf(input, samples), banks: tags };
}

/** Writes and reads across all the taps, and just outside them. */
function accesses(config: FirConfig, random: Random): BusAccess[] {
  const { baseAddress, banks, words, bus, isReadable, isWritable } = config;
  const end = baseAddress + banks.length * words;
  const inside = range(Math.min(end - baseAddress, 48)).map(() => random.int(baseAddress, end - 1));
  const addresses = [baseAddress - 1, baseAddress, end - 1, end, ...inside].filter(
    (address) => address >= 0 && address < 2 ** bus!.addressWidth,
  );
  const word = (): number => Number(random.value({ width: bus!.dataWidth, signed: true }));
  return [
    ...(isWritable ? addresses.map((address) => ({ address, data: word() })) : []),
    ...(isReadable ? addresses.map((address) => ({ address })) : []),
  ];
}

export function stimulus(config: FirConfig, random: Random): FirInput[] {
  const { taps, interpolation, decimation, clocksPerSample } = config;
  const span = ceilDiv(taps, interpolation);
  const wanted = 4 * span + (50 + 16 * decimation) * config.sink.lanes;
  const affordable = Math.max(Math.floor(clockBudget / clocksPerSample), span + 8 * decimation);
  // A length that varies leaves the last beats part full.
  const times = Math.min(wanted + random.int(0, 7), affordable);
  if (config.bus === undefined) return [block(config, times, random)];

  const before = ceilDiv(times, wholeBeats(config)) * wholeBeats(config);
  return [
    block(config, before, random),
    { ...block(config, times, random), accesses: accesses(config, random) },
  ];
}

/** Puts back the taps that were built in, and flushes a history that reset leaves alone. */
export function wipe(config: FirConfig): FirInput[] {
  const { channels, taps, decimation, banks, words, baseAddress } = config;
  const builtIn = banks.flatMap((bank) => bank.slice(0, words));
  const writes = builtIn.map((data, index) => ({ address: baseAddress + index, data }));
  const times = config.resetClearsHistory ? 0 : 4 * (taps + decimation * wholeBeats(config)) + 64;
  const data = new Int16Array(times * channels);
  return [{ channels, data, accesses: config.isWritable ? writes : undefined }];
}

import { range } from '@ip/common';
import { bool, IntType, type Bool, type Builder, type Int } from '@ip/hdl';
import type { SerialFirConfig } from '../config.js';
import { partsOnBus, type SerialFirInside } from './ports.js';

/**
 * For each word of a load, the clock on which it is on the bus. A token walks along while `loadc`
 * is high and falls off the end. It has no reset, which must neither change nor stop a load.
 */
function wordStrobes(m: Builder, loadc: Bool, words: number): Bool[] {
  const wasLoading = m.delay('wasLoading', loadc, { initial: false });
  const strobes = [loadc.and(wasLoading.not())];
  for (let word = 1; word < words; word++) {
    const isNext = m.reg(`word${word}_is_next`, bool, { initial: false });
    isNext.next(strobes.at(-1)!);
    strobes.push(loadc.and(isNext));
  }
  return strobes;
}

/** The coefficients by part and then by tap: constants, or registers that `loadc` fills. */
export function coefficientRegisters(
  m: Builder,
  { coeff, loadc }: SerialFirInside,
  config: SerialFirConfig,
): Int[][] {
  const { tapParts, loadTaps, beats, dataWidth, signed } = config;
  const type = new IntType(dataWidth, signed);
  if (coeff === undefined || loadc === undefined) {
    return tapParts.map((taps) => taps.map((tap) => type.of(tap)));
  }

  const strobes = wordStrobes(m.scope('load'), loadc, loadTaps * beats);
  const lanes = partsOnBus(config, coeff);
  return tapParts.map((taps, part) =>
    range(loadTaps).map((tap) => {
      const suffix = config.complex ? ['_re', '_im'][part]! : '';
      const register = m.reg(`coefficient${tap}${suffix}`, type, { initial: taps[tap]! });
      const strobe = strobes[tap * beats + (part % beats)]!;
      m.when(strobe, () => register.next(lanes[part % lanes.length]!));
      return register;
    }),
  );
}

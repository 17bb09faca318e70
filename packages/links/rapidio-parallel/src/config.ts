import { Refusal } from '@ip/common';
import { flag, int, type Figure, type ParamsOf } from '@ip/core';
import { deriveLink, linkParams, type LinkConfig } from '@ip/rapidio';

export const params = {
  laneMbps: int({ min: 300, max: 1000, default: 500, doc: 'On each of the eight data pairs' }),
  dpa: flag({ default: false, doc: 'Aligns each channel apart, which removes skew' }),
  ...linkParams,
};
export type Params = ParamsOf<typeof params>;

export type Config = Params &
  LinkConfig & {
    /** Bits of a channel in a clock. */
    readonly factor: 4 | 8;
  };

/** In Mbit/s. */
const rates = { mostOn32Bits: 500, mostWithoutDpa: 750, leastWithDpa: 350 };

export function derive(p: Params): Config {
  const { laneMbps, dataWidth, dpa } = p;
  const clockMhz = (8 * laneMbps) / dataWidth;
  const link = deriveLink(p, { format: 'parallel', clockMhz, softwareRecovery: false });
  const rules = {
    [`above ${rates.mostOn32Bits} it needs dataWidth 64`]:
      laneMbps > rates.mostOn32Bits && dataWidth === 32,
    [`above ${rates.mostWithoutDpa} it needs dpa`]: laneMbps > rates.mostWithoutDpa && !dpa,
    [`dpa needs at least ${rates.leastWithDpa}`]: laneMbps < rates.leastWithDpa && dpa,
  };
  const broken = Object.keys(rules).find((rule) => rules[rule] === true);
  if (broken !== undefined) throw new Refusal(`laneMbps is ${laneMbps}; ${broken}`);
  return { ...link, factor: dataWidth === 32 ? 4 : 8 };
}

export function figures(c: Config): Record<string, Figure> {
  return {
    coreMhz: { value: c.clockMhz, doc: 'txclk and rxclk' },
    ddrClockMhz: { value: c.laneMbps / 2, doc: 'The clock that is sent with the data' },
    gbps: { value: (8 * c.laneMbps) / 1000, doc: 'Each way' },
    timeoutSeconds: {
      value: ((2 ** 24 - 1) * c.timeoutPrescale) / (1e6 * c.clockMhz),
      doc: 'The link time-out until PLTCTRL is written',
    },
    ...(c.laneMbps === rates.mostWithoutDpa &&
      !c.dpa && {
        warnings: {
          value: `RapidIO asks for dpa from ${c.laneMbps} Mbit/s`,
          doc: 'Of these settings',
        },
      }),
  };
}

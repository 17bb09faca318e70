import { Refusal } from '@ip/common';
import { flag, int, type Figure, type ParamsOf } from '@ip/core';
import { deriveLink, linkParams, type LinkConfig } from '@ip/rapidio';

export const params = {
  lanes: int({ min: 1, max: 4, default: 1, doc: '1 or 4' }),
  baudMbaud: int({ min: 500, max: 3125, doc: 'On a lane; by default 3125 for 1x and 1250 for 4x' }),
  ...linkParams,
  txBufferKb: int({ min: 8, max: 32, default: 8, doc: linkParams.txBufferKb.doc }),
  softwareRecovery: flag({
    default: false,
    doc: 'Registers through which software sends link-requests and sets the ackIDs',
  }),
};
export type Params = ParamsOf<typeof params>;

export type Config = Params &
  LinkConfig & {
    readonly lanes: 1 | 4;
    readonly baudMbaud: number;
    /** Code groups on a lane in a clock. */
    readonly groups: number;
  };

const fastestOn32Bits = 1250;

export function derive(p: Params): Config {
  const { lanes, dataWidth, softwareRecovery } = p;
  if (lanes !== 1 && lanes !== 4) throw new Refusal(`lanes is ${lanes}; it must be 1 or 4`);
  const baudMbaud = p.baudMbaud ?? (lanes === 1 ? 3125 : 1250);
  const clockMhz = (lanes * baudMbaud * 8) / (10 * dataWidth);
  const link = deriveLink(p, { format: 'serial', clockMhz, softwareRecovery });
  if (lanes === 1 && dataWidth !== 32) {
    throw new Refusal(`dataWidth is ${dataWidth}; with lanes 1 it must be 32`);
  }
  if (lanes === 4 && dataWidth === 32 && baudMbaud > fastestOn32Bits) {
    throw new Refusal(
      `baudMbaud is ${baudMbaud}; above ${fastestOn32Bits}, 4 lanes need dataWidth 64`,
    );
  }
  return { ...link, lanes, baudMbaud, groups: dataWidth / (8 * lanes) };
}

export function figures(c: Config): Record<string, Figure> {
  const warnings = Object.entries({
    'only 1250, 2500 and 3125 Mbaud are standard': ![1250, 2500, 3125].includes(c.baudMbaud),
    'above 2500 Mbaud a 4x port needs a clock of over 125 MHz': c.lanes === 4 && c.baudMbaud > 2500,
  }).flatMap(([text, applies]) => (applies ? [text] : []));
  return {
    coreMhz: { value: c.clockMhz, doc: 'clk and rxclk' },
    decodedGbps: { value: (c.clockMhz * c.dataWidth) / 1000, doc: 'Each way, after 8b/10b' },
    timeoutSeconds: {
      value: ((2 ** 24 - 1) * c.timeoutPrescale) / (1e6 * c.clockMhz),
      doc: 'The link time-out until PLTCTRL is written',
    },
    ...(warnings.length > 0 && {
      warnings: { value: warnings.join('; '), doc: 'Of these settings' },
    }),
  };
}

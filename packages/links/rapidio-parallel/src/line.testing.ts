// The model's port at the far end of a cable, and a deserializer at the near end.
import { Random, range } from '@ip/common';
import { ParallelPort } from '@ip/rapidio';
import { starter } from '../../rapidio/src/suite/index.testing.js';
import { rapidioParallel } from './index.js';

/** `offset` and `skews` are in bit times. `cut` makes a direction `noise`, or the input `still`. */
function line(rig, { offset = 3, skews = [], invertsFrame = false, cut = {}, ...options } = {}) {
  const { factor, dpa } = rig.c;
  const mask = 2 ** factor - 1;
  const random = new Random(offset);
  const port = new ParallelPort({ ...options, factor });
  const [histories, slips] = [Array(9).fill(0), Array(9).fill(0)];
  const noise = () => range(9).map(() => random.int(0, mask));
  rig.set({ pllLocked: true, ...(dpa && { lvdsLocked: 511 }) });
  return {
    port,
    cut,
    skews,
    afterTx() {
      const bits = rig.sim.peek('txBits');
      const sent = range(9).map((pin) => Number((bits >> BigInt(pin * factor)) & BigInt(mask)));
      port.receive(this.cut.output ? noise() : sent);
    },
    afterRx() {
      const slipping = rig.get('bitSlip');
      if (dpa && rig.get('bitSlipReset')) slips.fill(0);
      const sent = port.transmit();
      if (invertsFrame) sent[8] ^= mask;
      const arriving = { noise, still: () => Array(9).fill(0) }[this.cut.input]?.() ?? sent;
      const rxBits = arriving.reduce((all, bits, pin) => {
        slips[pin] = (slips[pin] + ((slipping >> pin) & 1)) % factor;
        histories[pin] = (histories[pin] << factor) | bits;
        const channel = (histories[pin] >>> (offset + (this.skews[pin] ?? 0) + slips[pin])) & mask;
        return all | (BigInt(channel) << BigInt(pin * factor));
      }, 0n);
      rig.set({ rxBits });
    },
  };
}

const adapter = {
  format: 'parallel',
  clocks: { tx: 'txclk', rx: 'rxclk' },
  controls: { output: 1 << 30, input: 1 << 26, disable: 1 << 25, skipChecks: 1 << 23 },
  line,
};

export const periods = { txclk: 100, rxclk: 101, atxclk: 100, arxclk: 87 };

export const rigFor = (params, clocks = periods) =>
  starter(adapter, rapidioParallel.configure(params), { periods: clocks });

export const plain = rigFor({});
export const wide = rigFor({ dataWidth: 64, dpa: true });
export const bothWidths = [
  [32, plain],
  [64, wide],
];

import { range } from '@ip/common';
import { Decoder8b10b } from '@ip/line-coding';
import { SerialPort } from '@ip/rapidio';
import { expect } from 'vitest';
import { delayBits } from '../../rapidio/src/model/wires.testing.js';
import { starter } from '../../rapidio/src/suite/index.testing.js';
import { packet, tagsOf } from '../../rapidio/src/suite/rig.testing.js';
import { rapidioSerial } from './index.js';

/** `delays` are bit times for each lane, and `line.dead` lists the lanes that are cut. */
function line(rig, { delays = [3, 3, 3, 3], dead = [], pins = {}, ...options }) {
  const { lanes, groups } = rig.c;
  const width = 10 * groups;
  const port = new SerialPort({
    lanes,
    groups,
    silentClocks: 40,
    discoveryClocks: 1500,
    ...options,
  });
  const partnerLanes = range(options.lanes ?? lanes);
  const [inward, outward] = [0, 1].map(() => delays.map((delay) => delayBits(delay, width)));
  const locks = {
    gxbpll_lock: true,
    rx_freqlocked: true,
    ...(lanes === 1 && { txpll_lock: true }),
  };
  rig.set({ simulation_speedup: true, ...locks, ...pins });
  rig.monitors.rx.push('char_err');

  const sentOn = (lane) => BigInt.asUintN(width, rig.sim.peek('txBits') >> BigInt(width * lane));
  const self = {
    port,
    dead,
    sentOn,
    afterTx() {
      const enables = rig.get('txEnable');
      const isLive = (lane) => ((enables >> lane) & 1) === 1 && !self.dead.includes(lane);
      const bits = partnerLanes.map((lane) => outward[lane](isLive(lane) ? sentOn(lane) : 0n));
      port.receive(bits, partnerLanes.map(isLive));
    },
    afterRx() {
      const { bits, enable } = port.transmit();
      let [rxBits, signalDetect] = [0n, 0];
      for (const lane of partnerLanes.filter((each) => enable[each] && !self.dead.includes(each))) {
        rxBits |= inward[lane](bits[lane]) << BigInt(width * lane);
        signalDetect |= 1 << lane;
      }
      rig.set({ rxBits, signalDetect });
    },
  };
  return self;
}

const adapter = {
  format: 'serial',
  clocks: { tx: 'clk', rx: 'rxclk' },
  controls: { disable: 1 << 23, output: 1 << 22, input: 1 << 21, skipChecks: 1 << 20 },
  line,
};

export const serialStarter = (params, options) =>
  starter(adapter, rapidioSerial.configure(params), options);

/** Sends some packets each way, and expects them and no broken rule. */
export function exchange(rig, count = 6) {
  const [there, back] = [rig.partner.delivered.length, rig.good.length];
  for (const tag of range(count)) {
    rig.write(packet(tag, { length: 6 + ((46 * tag) % 268) }));
    rig.partner.send(packet(tag, { length: 272 - ((42 * tag) % 268) }));
  }
  rig.until(() => rig.partner.delivered.length + rig.good.length === there + back + 2 * count);
  expect(tagsOf(rig.partner.delivered.slice(there))).toEqual(range(count));
  expect(tagsOf(rig.good.slice(back))).toEqual(range(count));
  rig.until(() => rig.partner.isSettled && rig.get('atxwlevel') === rig.c.txBlocks);
}

/** The characters that lane 0 sends from now on. */
export function record(rig) {
  const [characters, decoder] = [[], new Decoder8b10b()];
  rig.watch = () => {
    const bits = rig.line.sentOn(0);
    for (const n of range(rig.c.groups))
      characters.push(decoder.decode(Number((bits >> BigInt(10 * n)) & 1023n)).character);
  };
  return characters;
}

import { atlanticWord, driveAtlantic, monitorAtlantic } from '@ip/atlantic';
import { range, Refusal } from '@ip/common';
import { bool, pack, type Outside } from '@ip/hdl';
import { lockAfter, serialLanes, type LaneOptions } from '@ip/line-coding';
import type { LinkHarness } from '@ip/link';
import { mirrorOf, type Config } from '../config.js';
import { controlBuses } from '../rtl/analog.js';
import { endModule } from '../rtl/index.js';
import { bundleOf, type Ports } from '../rtl/ports.js';

interface End {
  readonly link: LinkHarness;
  readonly pins: Outside<Ports>;
  readonly isFar: boolean;
}

const lockClocks = 4;
const longestExtraDelay = 2000;

function wiringOf(
  { faults: { own = {} } }: LinkHarness,
  { lanes, wireClocks }: Config,
): LaneOptions {
  const limits = {
    invert: 2 ** lanes - 1,
    reverse: 1,
    rotate: lanes - 1,
    delay: longestExtraDelay,
  };
  for (const [name, most] of Object.entries(limits)) {
    const value = own[name] ?? 0;
    if (Number.isInteger(value) && value >= 0 && value <= most) continue;
    throw new Refusal(`the fault ${name} is ${value}; it must be a whole number from 0 to ${most}`);
  }
  const { invert = 0, reverse = 0, rotate = 0, delay = 0 } = own;
  if (reverse === 1 && lanes === 1) throw new Refusal('the fault reverse needs 2 or more lanes');
  const order = range(lanes).map((lane) => (lane + rotate) % lanes);
  return {
    delayBits: Math.round(20 * wireClocks) + delay,
    inverted: invert,
    order: reverse === 1 ? order.reverse() : order,
  };
}

function wire(c: Config, { link, pins, isFar: reverse }: End, to: End): void {
  const name = reverse ? 'rx' : 'tx';
  const sent = range(c.lanes).map((lane) => pins.tx_bits.slice(20 * lane + 19, 20 * lane));
  link.tap(name, Object.fromEntries(sent.map((bits, lane) => [`lane${lane}`, bits])));

  const late = serialLanes(link.h, `${name}_lane`, sent, wiringOf(link, c)).bits;
  const skewed = link.skew(name, late, { firstBit: 'low' });
  to.pins.rx_bits.set(pack(skewed.map((bits, n) => link.wire(`${name}${n}`, bits, { reverse }))));
  to.pins.signal_detect.set(pack(sent.map(() => link.isUnplugged(reverse).not())));
}

function attend(c: Config, { link, pins, isFar }: End): void {
  const { h } = link;
  const end = isFar ? 'far' : 'near';
  pins.transceiver_locked.set(lockAfter(h.m, `${end}_locked`, pins.transceiver_reset, lockClocks));
  for (const bus of controlBuses) pins[bus]?.set(0);

  c.ports.forEach((port, index) => {
    const [writer, reader] = [pins[bundleOf('t', port)]!, pins[bundleOf('r', port)]!];
    const [source, sink] = isFar
      ? [index + c.ports.length, index]
      : [index, index + c.ports.length];
    const type = atlanticWord(writer.options);
    const words = link.send(source).map(({ dat, sop, eop, mty, err, adr }) => {
      const sized = { mty: mty.resize(type.fields.mty), adr: adr.resize(type.fields.adr) };
      return type.of({ dat, sop, eop, err, par: 0, ...sized });
    });
    driveAtlantic(h, `${end}_${port.name}_writer`, writer, words);

    // Outside a trial no result may depend on stalls, so a reader stalls only where that is safe.
    const mayStall = link.isTrial || port.threshold !== undefined;
    const hold = mayStall ? link.mayRead(sink).not() : bool.of(false);
    const isNew = monitorAtlantic(h, `${end}_${port.name}_reader`, reader, {
      hold,
      waitsForDav: true,
    });
    link.receive(sink, isNew, port.isStream ? { dat: reader.word.dat } : reader.word);
  });

  const [isUp, isDead, ...pulses] = pins.status_port.toBools();
  link.startWhen(isUp!);
  link.alarm(
    'catastrophic errors',
    isDead!.and(h.m.delay(`${end}_was_dead`, isDead!, { reset: false }).not()),
  );
  ['link errors', 'data errors', 'oversize packets'].forEach((name, n) =>
    link.alarm(name, pulses[n]!),
  );
}

export function connect(link: LinkHarness, dut: Outside<Ports>, c: Config): void {
  const [here, there] = [link.in('main'), link.in('rx')];
  const clocks = { main: there.h.m.domain, rx: here.h.m.domain };
  const near = { link: here, pins: dut, isFar: false };
  const far = {
    link: there,
    pins: link.h.m.instance('far', endModule, mirrorOf(c), clocks),
    isFar: true,
  };
  attend(c, near);
  attend(c, far);
  wire(c, near, far);
  wire(c, far, near);
}

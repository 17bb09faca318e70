import { avalonSink, avalonSource, captureAvalonSt, feedAvalonSt } from '@ip/avalon';
import { packetRows, packetsOf } from '@ip/avalon';
import { simulateHarness } from '@ip/bench';
import { range } from '@ip/common';
import { allOf, defineModule, select, uint } from '@ip/hdl';
import { controlPacket, streamOptions, symbolsOf } from '@ip/video';
import { videoMixer } from '@ip/video-mixer';
import { expect, it } from 'vitest';
import { wireUp } from '../../video/src/system.testing.js';
import { videoSwitch } from './index.js';

const [width, height, frames] = [8, 4, 8];
const link = streamOptions({ bits: 8, parallel: 1, sequence: 1 });
const mixer = videoMixer.configure({ planesInParallel: 1, layers: 3, layerX: [0, 4] });
const crossbar = videoSwitch.configure({ planes: 1, routes: [0, 1] });

/** Makes the writes of a list, one on each clock while `runs`. */
function writeAll(m, name, port, writes, runs) {
  const step = m.reg(name, uint(4), { reset: 0 });
  const write = step.lt(writes.length).and(runs(step));
  const column = (index, bits) =>
    select(
      step,
      writes.map((each) => uint(bits).of(each[index])),
    );
  port.drive({
    read: false,
    write,
    address: column(0, port.options.addressWidth),
    writeData: column(1, 16),
  });
  m.when(write, () => step.next(step.addWrap(1)));
}

/** A bus master loads new routes as the mixer's third and sixth video packets start. */
const system = defineModule({
  name: 'system',
  ports: () => ({
    ...Object.fromEntries(range(3).map((index) => [`source${index}`, avalonSink(link)])),
    mixed: avalonSource(link),
  }),
  rtl(m, io) {
    const routing = m.instance('routing', crossbar.module('crossbar'), undefined, {
      main: m.domain,
    });
    const mixing = m.instance('mixing', mixer.module('mixer'), undefined, { main: m.domain });
    wireUp(io.source0, mixing.din_0);
    for (const index of range(2)) {
      wireUp(io[`source${index + 1}`], routing[`din_${index}`]);
      wireUp(routing[`dout_${index}`], mixing[`din_${index + 1}`]);
    }
    wireUp(mixing.dout, io.mixed);

    const { valid, beat } = mixing.dout;
    const begun = m.reg('begun', uint(4), { reset: 0 });
    m.when(allOf([valid, beat.sop, beat.data.eq(0)]), () => begun.next(begun.addWrap(1)));
    writeAll(
      m,
      'mixer_step',
      mixing.control_av,
      [
        [4, 1],
        [7, 1],
        [0, 1],
      ],
      () => true,
    );
    // The routes are written ahead, once the earlier ones have been loaded.
    const writes = [
      [0, 1, 0],
      [3, 2, 1],
      [4, 1, 1],
      [2, 1, 3],
      [3, 1, 4],
      [4, 2, 4],
      [2, 1, 6],
    ];
    const dueAt = (step) =>
      select(
        step,
        writes.map(([, , frame]) => uint(4).of(frame)),
      );
    writeAll(m, 'switch_step', routing.control_av, writes, (step) => begun.ge(dueAt(step)));
  },
});

/** Every sample holds the number of its source and of its frame. */
function numberedFrames(source) {
  const size = { width: source === 0 ? width : 6, height };
  const control = { symbols: [15, ...symbolsOf(controlPacket(size), 1).symbols] };
  const samples = (frame) => range(size.width * height).map(() => 16 * source + frame);
  return packetRows(
    link,
    range(frames).flatMap((frame) => [control, { symbols: [0, ...samples(frame)] }]),
  );
}

it.each([0, 0.3, 0.7])("swaps a mixer's layers and loses no frame, stalling at %d", (stall) => {
  const sources = range(3).map((index) => `source${index}`);
  const connect = (h, dut) => {
    for (const name of sources) feedAvalonSt(h, name, dut[name]);
    captureAvalonSt(h, 'mixed', dut.mixed);
  };
  const { mixed } = simulateHarness(
    { dut: system, connect, quietClocks: 100, stall },
    Object.fromEntries(sources.map((name, index) => [name, numberedFrames(index)])),
  );
  const videos = packetsOf(link, mixed).filter(({ symbols }) => symbols[0] === 0n);
  const expected = range(frames).map((frame) => {
    const [lower, upper] = frame >= 3 && frame < 6 ? [2, 1] : [1, 2];
    return range(width * height).map((at) => 16 * (at % width < 4 ? lower : upper) + frame);
  });
  expect(videos.map(({ symbols }) => symbols.slice(1).map(Number))).toEqual(expected);
});

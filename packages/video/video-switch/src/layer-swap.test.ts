import { avalonSink, avalonSource, captureAvalonSt, feedAvalonSt } from '@ip/avalon';
import { packetRows, packetsOf } from '@ip/avalon';
import { simulateHarness } from '@ip/bench';
import { range } from '@ip/common';
import { allOf, bool, defineModule, mux, uint } from '@ip/hdl';
import { controlPacket, setGo, streamOptions, symbolsOf, writeRegister } from '@ip/video';
import { loadEntries, syncAddresses, videoControlSync } from '@ip/video-control-sync';
import { videoMixer } from '@ip/video-mixer';
import { expect, it } from 'vitest';
import { wireUp, writeAll } from '../../video/src/system.testing.js';
import { outputSwitchAddress, routeAddress, videoSwitch } from './index.js';

const [width, height, frames] = [8, 4, 8];
const link = streamOptions({ bits: 8, parallel: 1, sequence: 1 });
const mixer = videoMixer.configure({ planesInParallel: 1, layers: 3, layerX: [0, 4] });
const crossbar = videoSwitch.configure({ planes: 1, routes: [0, 1] });
const sync = videoControlSync.configure({ ...videoControlSync.preset('layer-swap'), planes: 1 });

/** The routes, and the write that loads them, at the byte addresses of the switch. */
const swapTo = (first, second) =>
  loadEntries([
    { address: 4 * routeAddress(0), data: first },
    { address: 4 * routeAddress(1), data: second },
    { address: 4 * outputSwitchAddress, data: 1 },
  ]);

/**
 * A synchronizer behind the mixer is the switch's only master once that runs. Software rearms it
 * during the second and fifth frames, so it loads new routes as the third and sixth start.
 */
const system = defineModule({
  name: 'system',
  ports: () => ({
    ...Object.fromEntries(range(3).map((index) => [`source${index}`, avalonSink(link)])),
    mixed: avalonSource(link),
  }),
  rtl(m, io) {
    const place = (name, core) =>
      m.instance(name, core.module(`${name}_core`), undefined, { main: m.domain });
    const [routing, mixing] = [place('routing', crossbar), place('mixing', mixer)];
    const syncing = place('syncing', sync);
    wireUp(io.source0, mixing.din_0);
    for (const index of range(2)) {
      wireUp(io[`source${index + 1}`], routing[`din_${index}`]);
      wireUp(routing[`dout_${index}`], mixing[`din_${index + 1}`]);
    }
    wireUp(mixing.dout, syncing.din);
    wireUp(syncing.dout, io.mixed);

    const { command, wordAddress } = syncing.master_av;
    const isStarted = m.delay('is_started', bool.of(true), { reset: false });
    const { addressWidth, dataWidth } = routing.control_av.options;
    routing.control_av.drive({
      read: false,
      write: command.write.or(isStarted.not()),
      address: mux(isStarted, wordAddress.truncate(addressWidth), 0),
      writeData: mux(isStarted, command.writeData.truncate(dataWidth), 1),
    });
    syncing.master_av.drive({ waitRequest: routing.control_av.accepts.not() });

    const { valid, beat } = syncing.dout;
    const begun = m.reg('begun', uint(4), { reset: 0 });
    m.when(allOf([valid, beat.sop, beat.data.eq(0)]), () => begun.next(begun.addWrap(1)));
    const during = (frame, writes) =>
      [...writes, writeRegister(syncAddresses.disable, 0)].map((write) => ({
        ...write,
        when: begun.ge(frame),
      }));
    const showLayers = [writeRegister(4, 1), writeRegister(7, 1), setGo(true)];
    writeAll(m, 'mixer_step', mixing.control_av, showLayers);
    writeAll(m, 'sync_step', syncing.slave_av, [
      writeRegister(syncAddresses.disable, 1),
      setGo(true),
      ...during(2, swapTo(2, 1)),
      ...during(5, swapTo(1, 2)),
    ]);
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

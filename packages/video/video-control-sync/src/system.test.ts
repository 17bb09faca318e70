import { avalonSink, avalonSource, captureAvalonSt, feedAvalonSt } from '@ip/avalon';
import { packetRows, packetsOf } from '@ip/avalon';
import { simulateHarness } from '@ip/bench';
import { bool, defineModule, uint } from '@ip/hdl';
import { setGo, streamOptions, symbolsOf, writeRegister } from '@ip/video';
import { videoScaler } from '@ip/video-scaler';
import { describe, expect, it } from 'vitest';
import { wireUp, writeAll } from '../../video/src/system.testing.js';
import { knownFrame } from '../../video/src/video.testing.js';
import { loadEntries, videoControlSync } from './index.js';

const link = streamOptions({ bits: 8, parallel: 1, sequence: 1 });
const [wide, narrow] = [48, 36].map((width) => ({ width, height: 32 }));
const sync = videoControlSync.configure({ planes: 1, triggerOnHeight: false });
const scaler = videoScaler.configure({
  ...{ ...wide, outputWidth: wide.width, outputHeight: wide.height },
  ...{ planes: 1, algorithm: 'bilinear', runtimeControl: true },
});
const outputWidth = (width) => ({ address: 4 * 2, data: width });
const go = { address: 0, data: 1 };

/**
 * The synchronizer is the scaler's only master, through a bus that takes `waits` clocks a write.
 * Software loads the narrow width while the first trigger is still waiting on that bus.
 */
const system = (waits) =>
  defineModule({
    name: 'system',
    ports: () => ({ source: avalonSink(link), scaled: avalonSource(link) }),
    rtl(m, io) {
      const domains = { main: m.domain };
      const syncing = m.instance('syncing', sync.module('sync'), undefined, domains);
      const scaling = m.instance('scaling', scaler.module('scaler'), undefined, domains);
      wireUp(io.source, syncing.din);
      wireUp(syncing.dout, scaling.din);
      wireUp(scaling.dout, io.scaled);

      const { command, wordAddress, writes } = syncing.master_av;
      const waited = m.reg('waited', uint(6), { reset: 0 });
      const isDue = command.write.and(waited.eq(waits));
      m.when(isDue.not().and(command.write), () => waited.next(waited.addWrap(1)));
      m.when(writes, () => waited.next(0));
      scaling.control_av.drive({
        read: false,
        write: isDue,
        address: wordAddress.truncate(scaling.control_av.options.addressWidth),
        writeData: command.writeData.truncate(16),
      });
      syncing.master_av.drive({ waitRequest: isDue.and(scaling.control_av.accepts).not() });

      const hasTriggered = m.reg('has_triggered', bool, { reset: false });
      hasTriggered.next(hasTriggered.or(command.write));
      const first = [...loadEntries([go, outputWidth(wide.width)]), setGo(true)];
      const later = { ...writeRegister(8, narrow.width), when: hasTriggered };
      writeAll(m, 'step', syncing.slave_av, [...first, later]);
    },
  });

describe('before a scaler', () => {
  const frames = [wide, wide, narrow, narrow].map((size, time) =>
    knownFrame(size, { planes: 1, time }),
  );
  const packets = frames.flatMap(([control, video]) => [
    { symbols: [15, ...symbolsOf(control, 1).symbols] },
    { symbols: [0, ...video.planes[0]] },
  ]);

  it.each([
    [0, 0],
    [40, 0],
    [5, 0.5],
  ])(
    'keeps its ratio at 1 through a change of width, with %i waits, stalling at %d',
    (waits, stall) => {
      const connect = (h, dut) => {
        feedAvalonSt(h, 'source', dut.source);
        captureAvalonSt(h, 'scaled', dut.scaled);
      };
      const { scaled } = simulateHarness(
        { dut: system(waits), connect, quietClocks: 300, stall },
        { source: packetRows(link, packets) },
      );
      const found = packetsOf(link, scaled).map(({ symbols }) => ({
        symbols: symbols.map(Number),
      }));
      expect(found).toEqual(packets);
    },
  );
});

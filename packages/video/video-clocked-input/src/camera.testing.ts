import { range } from '@ip/common';
import { completeTiming, pin, RasterSource } from '@ip/raster';
import { legalPlanes } from '../../raster/src/clocked.testing.js';
import { videoClockedInput } from './index.js';

export const embedded = { sync: 'embedded', bitsPerSample: 10, planes: 2 };
const small = { width: 16, height: 4, heightF1: 3, hBlanking: 12, vBlanking: 4, f0VBlanking: 5 };
export const configured = (values) =>
  videoClockedInput.configure({ width: 40, height: 33, ...values });

/** Draws numbered fields for a core, and remembers their planes. */
export function camera(core, timing = {}, wires = {}) {
  const wiring = { ...core.config.wiring, ...wires };
  const mode = completeTiming({ ...small, interlaced: false, ...timing });
  const source = new RasterSource(wiring, mode);
  const sent = [];
  const field = (ancillary = []) => {
    const isF1 = mode.interlaced && sent.length % 2 === 1;
    const size = { ...mode, height: isF1 ? mode.heightF1 : mode.height };
    sent.push(legalPlanes(size, wiring, sent.length));
    return source.field({ planes: sent.at(-1), isF1, ancillary });
  };
  const end = () => source.blanking({ isF1: mode.interlaced && sent.length % 2 === 1 });
  return { sent, field, end, fields: (count) => range(count).flatMap(() => field()) };
}

/** Plays lines on the pins of a core with one clock, and calls back after each clock. */
export function play({ step }, lines, onClock = () => {}) {
  for (const { lanes, pins } of lines) {
    pins.forEach((levels, at) => {
      const is = (name) => (levels & pin[name]) !== 0;
      const syncs = { vid_h_sync: is('hSync'), vid_v_sync: is('vSync'), vid_f: is('f') };
      step({ vid_data: lanes[0][at], vid_datavalid: is('datavalid'), vid_locked: 1, ...syncs });
      onClock();
    });
  }
}

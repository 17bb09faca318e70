import { RasterReceiver, totalLines } from '@ip/raster';
import { controlPacket, interlaceCodes, videoPacket } from '@ip/video';
import { legalPlanes } from '../../raster/src/clocked.testing.js';
import { runLines, videoClockedOutput } from './index.js';

export const embedded = { sync: 'embedded', bitsPerSample: 10, planes: 2 };

/** Lines of 48 pixels, and 36 of them to a frame or a field. */
export const configured = (values = {}) =>
  videoClockedOutput.configure({ width: 32, height: 32, hBlanking: 16, vBlanking: 4, ...values });

/** The control and the video packet of a numbered field. */
export function field({ config }, time, mode = config.mode, parity = time % 2) {
  const size = {
    width: mode.width,
    height: mode.interlaced && parity ? mode.heightF1 : mode.height,
  };
  const interlace = mode.interlaced ? interlaceCodes.f0First[parity] : undefined;
  return [controlPacket(size, interlace), videoPacket(legalPlanes(size, config.wiring, time))];
}

export const frames = ({ config }, count) => runLines(1 + count * totalLines(config.mode));

export const linesIn = (results) => results.filter(({ kind }) => kind === 'line');

/** The fields that a display would show. */
export function shown({ config }, results, wires = {}) {
  const receiver = new RasterReceiver({ ...config.wiring, ...wires });
  return [...linesIn(results).map((line) => receiver.add(line)), receiver.end()].filter(Boolean);
}

/** Where a pin is high in a line: the first clock, and the one after the last. */
export function highIn({ pins }, bit) {
  const isHigh = (levels) => (levels & bit) !== 0;
  return pins.some(isHigh) ? [pins.findIndex(isHigh), pins.findLastIndex(isHigh) + 1] : [];
}

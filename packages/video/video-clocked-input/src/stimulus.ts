import { range, type Random } from '@ip/common';
import { ancillaryWords, completeTiming, newLine, pin, RasterSource } from '@ip/raster';
import type { Line, VideoTiming, Wiring } from '@ip/raster';
import { randomVideo, readRegister, setGo, writeRegister } from '@ip/video';
import type { Planes, StimulusContext } from '@ip/video';
import type { InputEvent } from './events.js';
import type { ClockedInputConfig } from './params.js';

/** The most pixels in a frame that is sent at the configured size. */
const mostPixels = 2600 * 2600;

function smallTiming(random: Random, interlaced: boolean): VideoTiming {
  const size = { width: random.int(9, 14), height: random.int(2, 4), heightF1: random.int(2, 3) };
  const blanking = { hBlanking: random.int(12, 17), vBlanking: random.int(3, 4), f0VBlanking: 4 };
  return completeTiming({ ...size, ...blanking, interlaced });
}

function randomPicture(wiring: Wiring, pixels: number, random: Random): Planes {
  const { bits, planes, isEmbedded } = wiring;
  const guard = { min: 1 << (bits - 8), max: (255 << (bits - 8)) - 1 };
  const format = { bits, parallel: planes, sequence: 1, ...(isEmbedded && { guard }) };
  return randomVideo(format, pixels, random).planes;
}

/** The line with idle clocks among its own, also inside its sync codes. */
function withGaps(line: Line, wiring: Wiring, random: Random): Line {
  const places = range(line.pins.length).flatMap((at) => (random.chance(0.2) ? [-1, at] : [at]));
  const { lanes, pins } = newLine(wiring, places.length);
  places.forEach((from, to) => {
    pins[to] = from < 0 ? 0 : pin.datavalid;
    lanes.forEach((lane, index) => (lane[to] = line.lanes[index]![from] ?? 0));
  });
  return { ...line, lanes, pins };
}

function part(line: Line, from: number, to?: number): Line {
  const lanes = line.lanes.map((lane) => lane.subarray(from, to));
  return { ...line, lanes, pins: line.pins.subarray(from, to) };
}

/** Fields of random pictures, by turns from the given one. */
function fieldsOf(source: RasterSource, random: Random, count: number, firstIsF1 = false): Line[] {
  const { timing, wiring } = source;
  const payload = (): number[] => range(random.int(0, 2)).map(() => random.int(0, 255));
  const packet = (): number[] => ancillaryWords({ did: 0x50, sdid: 1, payload: payload() });
  const hasAncillary = wiring.isEmbedded && wiring.bits === 10;
  return range(count).flatMap((index) => {
    const isF1 = timing.interlaced && firstIsF1 === (index % 2 === 0);
    const pixels = timing.width * (isF1 ? timing.heightF1 : timing.height);
    const ancillary = hasAncillary ? range(random.int(0, 2)).flatMap(packet) : [];
    return source.field({ planes: randomPicture(wiring, pixels, random), isF1, ancillary });
  });
}

/** Small rasters, as the core follows any: both scans, a new format, Go, and a lost signal. */
export function stimulus(
  config: ClockedInputConfig,
  random: Random,
  { effort, isBrief }: Pick<StimulusContext, 'effort' | 'isBrief'>,
): InputEvent[][] {
  const { wiring, runtimeControl } = config;
  const ifControlled = (...events: InputEvent[]): InputEvent[] => (runtimeControl ? events : []);
  const other = config.layoutSwitching ? { ...wiring, isSequential: true } : wiring;
  const woven = new RasterSource(wiring, smallTiming(random, true));
  const plain = new RasterSource(other, smallTiming(random, false));
  const lost: Line = { ...newLine(wiring, 20), isLost: true };
  const isF1First = config.fieldOrder === 'f1';
  const standard = random.int(1, 2 ** config.stdWidth - 1);
  const report = [1, 2].map((address) => readRegister(address));

  const setup = ifControlled(
    writeRegister(11, 4 * random.int(0, 8)),
    writeRegister(12, random.int(0, 3)),
    writeRegister(13, random.int(0, 30)),
    writeRegister(0, 0b1111),
  );
  const broken = fieldsOf(woven, random, 3);
  const cutAt = broken.at(-1)!.pins.length - random.int(1, 6);
  const gapped = fieldsOf(plain, random, 3).map((line) =>
    wiring.isEmbedded ? withGaps(line, wiring, random) : line,
  );
  const changed = new RasterSource(other, smallTiming(random, true));
  const chunks = [
    [...setup, ...fieldsOf(woven, random, 2, isF1First)],
    [...fieldsOf(woven, random, 2, isF1First).map((line) => ({ ...line, standard }))],
    ifControlled(...range(11).map((address) => readRegister(address)), writeRegister(2, 0b110)),
    [...broken.slice(0, -1), part(broken.at(-1)!, 0, cutAt), lost, ...ifControlled(...report)],
    [part(gapped[4]!, 5), ...gapped.slice(5), ...ifControlled(...report, writeRegister(2, 0b010))],
    [lost, ...ifControlled(writeRegister(0, 0b0011)), ...fieldsOf(plain, random, 3)],
    [...ifControlled(writeRegister(2, 0b110)), ...fieldsOf(changed, random, 5)],
    ifControlled(...report, setGo(false), ...fieldsOf(changed, random, 3, true), ...report),
    [...ifControlled(setGo(true)), ...fieldsOf(changed, random, 4), ...changed.blanking()],
  ];
  if (isBrief && effort === 'quick') return [...chunks.slice(0, 4), fieldsOf(changed, random, 2)];
  if (isBrief || effort === 'quick' || config.width * config.height > mostPixels) return chunks;

  const { width, height, heightF1, interlaced } = config;
  const whole = new RasterSource(wiring, completeTiming({ width, height, heightF1, interlaced }));
  return [
    ...chunks,
    [lost, ...fieldsOf(whole, random, interlaced ? 2 : 1, isF1First), ...whole.blanking()],
  ];
}

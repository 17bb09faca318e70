import { blankingIndex, f1Index, lineNumber, type VideoTiming } from './timing.js';

type Given = Partial<VideoTiming> & Pick<VideoTiming, 'interlaced' | 'width' | 'height'>;
type Standard = Given & Pick<VideoTiming, 'hBlanking' | 'vBlanking'>;

const hd = { width: 1920, hFrontPorch: 88, hSync: 44, hBlanking: 280 };

export const standards = {
  '1080p': {
    ...{ ...hd, interlaced: false, height: 1080, vFrontPorch: 4, vSync: 5, vBlanking: 45 },
    ...{ activePictureLine: 42, ancillaryLine: 10 },
  },
  '1080i': {
    ...{ ...hd, interlaced: true, height: 540, vFrontPorch: 2, vSync: 5 },
    ...{ vBlanking: 22, f0VBlanking: 23, activePictureLine: 21, fieldRising: 564, fieldFalling: 1 },
    ...{ ancillaryLine: 10, f0AncillaryLine: 573 },
  },
  '720p': {
    ...{ width: 1280, hFrontPorch: 110, hSync: 40, hBlanking: 370, interlaced: false },
    ...{ height: 720, vFrontPorch: 5, vSync: 5, vBlanking: 30 },
    ...{ activePictureLine: 26, ancillaryLine: 10 },
  },
  pal: {
    ...{ width: 720, hFrontPorch: 12, hSync: 63, hBlanking: 144, interlaced: true },
    ...{ height: 288, vFrontPorch: 2, vSync: 3, vBlanking: 24, f0VBlanking: 25 },
    ...{ activePictureLine: 23, fieldRising: 313, fieldFalling: 1 },
    ...{ ancillaryLine: 10, f0AncillaryLine: 323 },
  },
  ntsc: {
    ...{ width: 720, hFrontPorch: 19, hSync: 62, hBlanking: 138, interlaced: true },
    ...{ height: 244, heightF1: 243, vFrontPorch: 3, f0VFrontPorch: 2, vSync: 3, vBlanking: 19 },
    ...{ activePictureLine: 20, fieldRising: 266, fieldFalling: 4 },
    ...{ ancillaryLine: 10, f0AncillaryLine: 273 },
  },
} as const satisfies Record<string, Standard>;

/** A front porch and a sync: the usual ones where they fit, and else a quarter of the blanking. */
function porches(blanking: number, porch = 0, sync = 0): [number, number] {
  const quarter = Math.floor(blanking / 4);
  return porch + sync < blanking ? [porch, sync] : [quarter, Math.max(quarter, 1)];
}

/** Fills in what is not given: from the standard of that size if there is one, or else 1080p. */
export function completeTiming(given: Given): VideoTiming {
  const { interlaced, width, height } = given;
  const standard = Object.values<Standard>(standards).find(
    (each) => each.interlaced === interlaced && each.width === width && each.height === height,
  );
  const usual: Standard = standard ?? standards['1080p'];
  const { hBlanking = usual.hBlanking, vBlanking = usual.vBlanking } = given;
  const geometry = {
    interlaced,
    height,
    heightF1: given.heightF1 ?? usual.heightF1 ?? height,
    vBlanking,
    f0VBlanking: given.f0VBlanking ?? usual.f0VBlanking ?? vBlanking,
    activePictureLine: given.activePictureLine ?? standard?.activePictureLine ?? 0,
  };
  const [porch, hSync] = porches(hBlanking, usual.hFrontPorch, usual.hSync);
  const hFrontPorch = Math.max(porch, 1);
  const [vFrontPorch, vSync] = porches(vBlanking, usual.vFrontPorch, usual.vSync);
  const f0Porch = usual.f0VFrontPorch ?? usual.vFrontPorch;
  const [f0VFrontPorch, f0VSync] = porches(geometry.f0VBlanking, f0Porch, usual.vSync);

  // A standard's line numbers hold only while its lines are where it has them.
  const isStandard =
    standard !== undefined &&
    vBlanking === standard.vBlanking &&
    geometry.activePictureLine === standard.activePictureLine &&
    geometry.heightF1 === (standard.heightF1 ?? height) &&
    f1Index(geometry) === height + (standard.f0VBlanking ?? vBlanking);
  const f0End = lineNumber(geometry, height);
  const end = lineNumber(geometry, blankingIndex(geometry));
  const numbers = { f0VRising: f0End, fieldRising: f0End, f0AncillaryLine: f0End };
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  return {
    ...{ ...numbers, fieldFalling: end, ancillaryLine: end, ...(isStandard && standard) },
    ...{ width, hBlanking, hFrontPorch, hSync, vFrontPorch, vSync, f0VFrontPorch, f0VSync },
    ...geometry,
    ...Object.fromEntries(stated),
  };
}

import { ParameterRefusal } from '@ip/common';
import { blankingIndex, clocksPerSample, codeLength, f1Index, lineIndex } from '@ip/raster';
import { lineNumber, totalLines, totalSamples, type Wiring } from '@ip/raster';
import type { Mode, ModeNumber } from './mode.js';

const most = 0xffff;

/** Refuses a mode whose parts do not fit each other. */
export function checkTiming(
  mode: Mode,
  wiring: Wiring,
  isUsed: (name: ModeNumber) => boolean,
): void {
  const rule = (name: ModeNumber, holds: boolean, must: string): void => {
    if (isUsed(name) && !holds)
      throw new ParameterRefusal(name, `found ${mode[name]}, but ${must}`);
  };
  const [samples, lines] = [totalSamples(mode), totalLines(mode)];
  const rows = mode.interlaced
    ? 'height, heightF1, vBlanking and f0VBlanking'
    : 'height and vBlanking';
  rule('width', samples <= most, `with hBlanking that makes ${samples}, and the most is ${most}`);
  rule('height', lines <= most, `${rows} make ${lines} lines, and the most is ${most}`);

  const least = Math.ceil((2 * codeLength) / clocksPerSample(wiring));
  rule('hBlanking', !wiring.isEmbedded || mode.hBlanking >= least, `two sync codes need ${least}`);
  for (const [porch, sync, blanking] of [
    ['hFrontPorch', 'hSync', 'hBlanking'],
    ['vFrontPorch', 'vSync', 'vBlanking'],
    ['f0VFrontPorch', 'f0VSync', 'f0VBlanking'],
  ] as const) {
    const must = `with ${porch}, ${mode[porch]}, it must fit ${blanking}, ${mode[blanking]}`;
    rule(sync, mode[porch] + mode[sync] <= mode[blanking], must);
  }
  rule('activePictureLine', mode.activePictureLine <= lines, `a frame has ${lines} lines`);

  const within = (name: ModeNumber, first: number, last: number): void => {
    const index = lineIndex(mode, mode[name]) || lines;
    const holds = lineNumber(mode, index) === mode[name] && index >= first && index <= last;
    const [from, to] = [lineNumber(mode, first), lineNumber(mode, last)];
    rule(
      name,
      holds,
      `it must be ${from === to ? `line ${from}` : `a line from ${from} to ${to}`}`,
    );
  };
  within('f0VRising', mode.height, mode.height);
  within('fieldRising', mode.height, f1Index(mode));
  within('fieldFalling', blankingIndex(mode), lines);
  within('ancillaryLine', blankingIndex(mode), lines - 1);
  within('f0AncillaryLine', mode.height, f1Index(mode) - 1);
}

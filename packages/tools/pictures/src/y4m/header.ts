import { quoted } from '@ip/common';
import { checkSize, refusalIn, type PictureFormat, type Ratio } from '../format.js';

export const y4mMagic = 'YUV4MPEG2';

type Layout = Pick<PictureFormat, 'bits' | 'color' | 'sampling' | 'hasAlpha' | 'siting'>;

const samplings = ['444', '422', '420'] as const;
const ycbcr = { bits: 8, color: 'ycbcr', hasAlpha: false } as const;
const gray = { color: 'gray', sampling: '444', hasAlpha: false } as const;

/** By the value of the C tag. A writer takes the first that fits. */
const layouts = new Map<string, Layout>([
  ['420jpeg', { ...ycbcr, sampling: '420', siting: 'center' }],
  ['420mpeg2', { ...ycbcr, sampling: '420', siting: 'left' }],
  ['420paldv', { ...ycbcr, sampling: '420', siting: 'topLeft' }],
  ['420', { ...ycbcr, sampling: '420', siting: 'center' }],
  ['422', { ...ycbcr, sampling: '422' }],
  ['444', { ...ycbcr, sampling: '444' }],
  ['444alpha', { ...ycbcr, sampling: '444', hasAlpha: true }],
  ['mono', { ...gray, bits: 8 }],
  ...[9, 10, 12, 16].map((bits) => [`mono${bits}`, { ...gray, bits }] as const),
  ...[9, 10, 12, 14, 16].flatMap((bits) =>
    samplings.map((sampling) => [`${sampling}p${bits}`, { ...ycbcr, sampling, bits }] as const),
  ),
]);

const scanLetters = { progressive: 'p', topFirst: 't', bottomFirst: 'b' } as const;

/** What the first letter of an I tag means. */
export function scanOf(letter: string): PictureFormat['scan'] | undefined {
  if (letter === 't') return 'topFirst';
  if (letter === 'b') return 'bottomFirst';
  return letter === 'p' || letter === '?' ? 'progressive' : undefined;
}

/** The value of the last tag that starts with `key`. */
export function tagOf(line: string, key: string): string | undefined {
  const tags = line.trim().split(/\s+/).slice(1).reverse();
  return tags.find((tag) => tag.startsWith(key))?.slice(key.length);
}

/** `mixedScan` is the first frame's, for a stream that leaves the scan to its frames. */
export function parseHeader(name: string, line: string, mixedScan?: string): PictureFormat {
  const wrong = (key: string, wanted: string): Error => {
    const value = tagOf(line, key);
    const found = value === undefined ? `no ${key} tag` : quoted(key + value);
    return refusalIn(name, `the Y4M header has ${found}, where ${wanted}`);
  };
  const side = (key: string, meaning: string): number => {
    if (!/^\d+$/.test(tagOf(line, key) ?? '')) throw wrong(key, `${key} and the ${meaning} belong`);
    return Number(tagOf(line, key));
  };
  const ratio = (key: string): Ratio | undefined => {
    const match = /^(\d{1,10}):(\d{1,10})$/.exec(tagOf(line, key) ?? '0:0');
    if (match === null) throw wrong(key, `a ratio such as ${key}25:1 belongs`);
    const [numerator, denominator] = [Number(match[1]), Number(match[2])];
    return numerator * denominator === 0 ? undefined : { numerator, denominator };
  };

  const size = { width: side('W', 'width'), height: side('H', 'height') };
  checkSize(name, size);
  const layoutName = tagOf(line, 'C') ?? tagOf(line, 'XYSCSS=') ?? '420jpeg';
  const layout = layouts.get(layoutName.toLowerCase());
  if (layout === undefined) {
    const reason = `Y4M of type ${quoted(layoutName)} is not mono, 4:2:0, 4:2:2 or 4:4:4`;
    throw refusalIn(name, `${reason}; convert it with ffmpeg -pix_fmt yuv444p`);
  }
  const scan = scanOf(mixedScan ?? tagOf(line, 'I') ?? 'p');
  if (scan === undefined) throw wrong('I', 'Ip, It, Ib or Im belongs');
  const rangeName = tagOf(line, 'XCOLORRANGE=')?.toLowerCase();
  const range = rangeName === 'full' || rangeName === 'limited' ? rangeName : undefined;
  return { ...size, ...layout, scan, frameRate: ratio('F'), pixelAspect: ratio('A'), range };
}

function layoutNameOf(name: string, format: PictureFormat): string {
  if (format.color === 'rgb') {
    throw refusalIn(name, 'Y4M cannot hold RGB; write a .ppm, which takes many frames, or a .png');
  }
  const alike = [...layouts].filter(
    ([, { color, sampling, hasAlpha }]) =>
      color === format.color && sampling === format.sampling && hasAlpha === format.hasAlpha,
  );
  const fitting = alike.filter(([, { bits }]) => bits === format.bits);
  const chosen = fitting.find(([, { siting }]) => siting === format.siting) ?? fitting[0];
  if (chosen !== undefined) return chosen[0];
  if (format.hasAlpha) throw refusalIn(name, 'Y4M holds alpha only in 8-bit 4:4:4');
  const depths = [...new Set(alike.map(([, { bits }]) => bits))].join(', ');
  throw refusalIn(name, `Y4M holds samples of ${depths} bits, not ${format.bits}`);
}

export function headerOf(name: string, format: PictureFormat): string {
  const { frameRate = { numerator: 25, denominator: 1 }, pixelAspect, range } = format;
  const tags = [
    `W${format.width}`,
    `H${format.height}`,
    `F${frameRate.numerator}:${frameRate.denominator}`,
    `I${scanLetters[format.scan]}`,
    `A${pixelAspect?.numerator ?? 0}:${pixelAspect?.denominator ?? 0}`,
    `C${layoutNameOf(name, format)}`,
    ...(range === undefined ? [] : [`XCOLORRANGE=${range.toUpperCase()}`]),
  ];
  return `${y4mMagic} ${tags.join(' ')}\n`;
}

import { counted, Refusal } from '@ip/common';
import type { Values } from '@ip/core';
import { pixelFormat, planeCount, picturePackets, sizeText } from '@ip/video';
import type { OutputContext, PictureSupport, SourcePicture } from '@ip/video';
import type { SequencerConfig } from './params.js';

type Format = SourcePicture['format'];

const rules = { samplings: ['444', '422', '420'] } as const;

function planeNames({ color, sampling, hasAlpha }: Format): string[] {
  const chroma = { '444': ['Cb', 'Cr', 'Y'], '422': ['C', 'Y'], '420': ['Y', 'C', 'Y'] };
  const colours = { gray: ['Y'], rgb: ['B', 'G', 'R'], ycbcr: chroma[sampling] }[color];
  return hasAlpha ? [...colours, 'A'] : colours;
}

/** Each file's planes in sequence, the second's with a 1 after their names; the first's in parallel. */
function implied(formats: readonly Format[], usual: Values): Values {
  const [first, second] = formats.map(planeNames);
  return {
    ...usual,
    ...(first && { din0: first, dout0: [first.join('+')] }),
    ...(second && { din1: second.map((name) => `${name}1`) }),
    twoPixels: formats.some(({ sampling }) => sampling === '420'),
  };
}

function output(
  config: SequencerConfig,
  { input, fileName, note }: OutputContext,
): Partial<Format> {
  const { links, twoPixels, outputs } = config;
  const { names, halvesWidth } = outputs[0]!;
  const count = planeCount(pixelFormat(links.outputs[0]!.format));
  const stays420 = input?.sampling === '420' && names.length === 3 && !halvesWidth;
  const isPair = twoPixels || input?.sampling === '420';
  const fillsPixels = halvesWidth ? isPair : !isPair || count < names.length || stays420;
  if (!fillsPixels && fileName !== undefined) {
    const pixels = halvesWidth ? 'half a pixel, as its width is halved' : 'two pixels';
    const has = `dout0 has ${counted(names.length, 'sample')} for ${pixels}`;
    throw new Refusal(`${has}, which no picture file holds; check twoPixels and halveWidth`);
  }
  if (outputs.length > 1) note('only dout0 is written');
  if (stays420) return {};

  const isYcbcr = input?.color === 'ycbcr' || names.includes('Cb');
  const hasAlpha = count === 4 || (count === 2 && /^A1?$/.test(names.at(-1)!));
  if (count === 2 && !hasAlpha) {
    if (!names.at(-1)!.startsWith('Y'))
      note('the two planes of dout0 are written as 4:2:2 C and Y');
    return { color: 'ycbcr', sampling: '422', hasAlpha };
  }
  return { color: count < 3 ? 'gray' : isYcbcr ? 'ycbcr' : 'rgb', sampling: '444', hasAlpha };
}

export const pictures: PictureSupport<SequencerConfig> = {
  maxPlanes: 4,
  implied,
  input: () => rules,
  output,

  feed({ links: { inputs } }, files) {
    if (files.length !== inputs.length) {
      throw new Refusal(
        `the core takes ${counted(inputs.length, 'input file')}, not ${files.length}`,
      );
    }
    const packets = files.map((file, port) =>
      picturePackets(file, inputs[port]!.format, { ...rules, port }),
    );
    const lengths = packets.map((each) =>
      each.map((packet) => (packet.kind === 'video' ? packet.planes[0]!.length : 0)).join(),
    );
    if (new Set(lengths).size > 1) {
      const found = files.map(({ name, format }) => `${name} is ${sizeText(format)}`).join(' and ');
      throw new Refusal(`${found}, but joined inputs need the same scan and number of patterns`);
    }
    return packets.flat();
  },
};

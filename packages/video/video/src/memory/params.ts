// The parameters of cores with masters.
import { ParameterRefusal } from '@ip/common';
import { flag, int, type Param } from '@ip/core';

const masterWidths = [16, 32, 64, 128, 256];

export function masterWidth(byDefault: number): Param<number> {
  return {
    ...int({ min: 16, max: 256, default: byDefault, doc: 'Bits in a word of the memory' }),
    allowed: `one of ${masterWidths.join(', ')}`,
    choices: masterWidths.join(', '),
  };
}

/** `what` ends the line of documentation, as in `Words in the FIFO of the read master`. */
export const fifoDepth = (what: string, min = 16, max = 1024): Param<number> =>
  int({ min, max, default: 64, doc: `Words in the FIFO of ${what}` });

export const burstTarget = (what: string): Param<number> =>
  int({ min: 2, max: 256, default: 32, doc: `Words in a burst of ${what}` });

export const baseAddress = int({
  min: 0,
  max: 0xffff_ffff,
  default: 0,
  doc: 'The byte address from which the core uses memory',
});

export const alignBursts = flag({
  default: false,
  doc: 'No burst crosses a multiple of the largest burst target',
});

export const separateMemoryClock = flag({
  default: false,
  doc: 'The Avalon-MM masters have clock and reset pins of their own',
});

export const packetParams = {
  packetsPerFrame: int({
    min: 0,
    max: 32,
    default: 0,
    doc: 'User and ancillary packets that are stored with a frame; of more, the oldest are lost',
  }),
  maxPacketLength: int({
    min: 10,
    max: 1024,
    default: 10,
    doc: 'The symbols of a stored packet, of which its header is one; the rest are cut off',
  }),
};

export function checkMasterWidth(width: number, beatBits: number): void {
  if (!masterWidths.includes(width)) {
    const allowed = masterWidth(width).allowed;
    throw new ParameterRefusal('masterWidth', `found ${width}, but it must be ${allowed}`);
  }
  if (beatBits <= width) return;
  const beat = `the ${beatBits} bits that bitsPerSample and the planes in parallel give a beat`;
  throw new ParameterRefusal('masterWidth', `a word of ${width} bits cannot hold ${beat}`);
}

export function checkBurst<Name extends string>(
  params: Readonly<Record<NoInfer<Name>, number>>,
  burstName: Name,
  depthName: Name,
): void {
  const [burst, depth] = [params[burstName], params[depthName]];
  if (burst <= depth) return;
  throw new ParameterRefusal(burstName, `${burst} words do not fit a ${depthName} of ${depth}`);
}

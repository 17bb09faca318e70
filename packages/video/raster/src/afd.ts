// The active format description of SMPTE 2016, and what its inserter and extractor share.
import type { Access } from '@ip/avalon';
import type { Random } from '@ip/common';
import { planeLayout, planeParams, streamFormat } from '@ip/video';
import type { PlaneParams, StreamFormat } from '@ip/video';
import { ancillaryBits, ancillaryWords, type Ancillary } from './ancillary.js';
import { numberRegister, type NumberRegister } from './registers.js';

export const afdIdentity = { did: 0x41, sdid: 0x05, length: 8 } as const;

export interface Afd {
  readonly afd: number;
  readonly aspectRatio: number;
  readonly barFlags: number;
  readonly bar1: number;
  readonly bar2: number;
}

export const afdNames = ['afd', 'aspectRatio', 'barFlags', 'bar1', 'bar2'] as const;

export function afdWords({ afd, aspectRatio, barFlags, bar1, bar2 }: Afd): number[] {
  const bars = [bar1 >> 8, bar1 & 0xff, bar2 >> 8, bar2 & 0xff];
  const payload = [(afd << 3) | (aspectRatio << 2), 0, 0, barFlags << 4, ...bars];
  return ancillaryWords({ ...afdIdentity, payload });
}

/** What a packet says, if it is an AFD packet. */
export function afdOf({ did, sdid, payload }: Ancillary): Afd | undefined {
  const isAfd = did === afdIdentity.did && sdid === afdIdentity.sdid;
  if (!isAfd || payload.length !== afdIdentity.length) return undefined;
  const value = (at: number): number => (payload[at]! << 8) | payload[at + 1]!;
  const [afd, aspectRatio] = [(payload[0]! >> 3) & 15, (payload[0]! >> 2) & 1];
  return { afd, aspectRatio, barFlags: payload[3]! >> 4, bar1: value(4), bar2: value(6) };
}

export const afdParams = {
  planes: { ...planeParams.planes, default: 2 },
  planeLayout,
};

export function randomAfdParams(random: Random): Omit<PlaneParams, 'bitsPerSample'> {
  return { planes: random.int(1, 3), planeLayout: random.pick(['parallel', 'sequential']) };
}

export function afdFormat(params: Omit<PlaneParams, 'bitsPerSample'>): StreamFormat {
  return streamFormat({ ...params, bitsPerSample: ancillaryBits });
}

const control = {
  offset: 0,
  doc: 'Starts and stops the core',
  fields: { go: { access: 'readWrite', doc: 'While it is 0, every packet is discarded' } },
} as const;

export function afdRegisters<A extends Access>(
  access: A,
): { control: typeof control } & Record<keyof Afd | 'afdValid', NumberRegister<A>> {
  return {
    control,
    afd: numberRegister(3, access, 'The active format description', 4),
    aspectRatio: numberRegister(4, access, 'The coded frame is 16:9, and not 4:3', 1),
    barFlags: numberRegister(
      5,
      access,
      'The bars: top, bottom, left and right, from bit 3 down',
      4,
    ),
    bar1: numberRegister(6, access, 'The end of the top or the left bar'),
    bar2: numberRegister(7, access, 'The start of the bottom or the right bar'),
    afdValid: numberRegister(8, access, 'Pictures come with an AFD packet', 1),
  };
}

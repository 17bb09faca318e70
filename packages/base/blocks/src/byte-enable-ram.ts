import { ceilDiv } from '@ip/common';
import { pack, type Builder, type UInt, type Value } from '@ip/hdl';
import { simpleRam, type RamWrite, type SimpleRamOptions } from './ram.js';
import { requireCount } from './require.js';

export interface ByteEnableRamOptions extends SimpleRamOptions<UInt> {
  /** `lanes` has a bit for each lane to be written, the lowest for the lowest. */
  readonly write: RamWrite<UInt> & { readonly lanes: UInt };
  /** By default 8. The highest lane takes what is left of the word. */
  readonly laneWidth?: number;
}

/**
 * A {@link simpleRam} whose words can be written in part. It is one RAM a lane, which every tool
 * infers, so `duringWrite` applies to each lane alone.
 */
export function byteEnableRam(m: Builder, name: string, options: ByteEnableRamOptions): UInt {
  const { write, read, initial, laneWidth = 8 } = options;
  const { type } = write.data;
  requireCount(`RAM ${name}: laneWidth`, laneWidth, 1);
  const lanes = ceilDiv(type.width, laneWidth);
  if (write.lanes.width !== lanes) {
    throw new RangeError(
      `RAM ${name} needs ${lanes} bits in write.lanes, not ${write.lanes.width}`,
    );
  }

  const words = write.lanes.toBools().map((isChosen, lane) => {
    const low = lane * laneWidth;
    const high = Math.min(low + laneWidth, type.width) - 1;
    const part = (word: Value<UInt>): UInt => type.of(word).slice(high, low);
    return simpleRam(m.scope(name), `lane${lane}`, {
      ...options,
      write: { ...write, data: part(write.data), enable: isChosen.and(write.enable) },
      read: { ...read, initial: read.initial === undefined ? undefined : part(read.initial) },
      initial: initial?.map(part),
    });
  });
  return pack(words);
}

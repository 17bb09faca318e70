import { slotsOf } from '@ip/deinterlacing';
import { bool, uint, type Builder } from '@ip/hdl';
import type { VideoIo } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';
import { readSide } from './reader.js';
import { unbuffered } from './unbuffered.js';
import { writeSide } from './writer.js';

export function rtl(m: Builder, io: VideoIo, config: DeinterlacerConfig): void {
  if (config.plans === undefined) return unbuffered(m, io, config);
  const { held, hasRoom } = m.wires({ held: uint(slotsOf(config.plans.fields)), hasRoom: bool });
  const offer = writeSide(m.scope('writer'), io, config, { held, hasRoom });
  const taker = readSide(m.scope('reader'), io, config, offer);
  held.set(taker.held);
  hasRoom.set(taker.hasRoom);
}

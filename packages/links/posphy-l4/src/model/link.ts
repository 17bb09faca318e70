import type { Model } from '@ip/core';
import type { Packet } from '@ip/link';
import type { Config } from '../config.js';
import { BusDecoder } from './decoder.js';
import { BusEncoder } from './encoder.js';
import { BurstJoiner, burstsOf } from './packets.js';

/** Packets over the bus and back, with a receiver that always has room. */
export function linkModel(rx: Config, tx: Config): Model<readonly Packet[], readonly Packet[]> {
  const arrived: Packet[] = [];
  const joiner = new BurstJoiner();
  const decoder = new BusDecoder(
    {
      burst(burst) {
        const packet = joiner.push(burst);
        if (packet !== undefined) arrived.push(packet);
      },
    },
    rx.dip4Marking,
  );
  const encoder = new BusEncoder((word) => decoder.push(word), tx.liteTransmitter ? tx.words : 2);
  encoder.train(1);
  let trainedAt = encoder.position;

  return {
    push(packets) {
      const limit = tx.burstLimit > 0 ? tx.burstLimit : Infinity;
      for (const burst of packets.flatMap((packet) => burstsOf(packet, limit))) {
        if (tx.maxT > 0 && 2 * (encoder.position - trainedAt) >= tx.maxT) {
          encoder.train(tx.alpha);
          trainedAt = encoder.position;
        }
        encoder.burst(burst);
      }
      encoder.idle();
      return arrived.splice(0);
    },
  };
}

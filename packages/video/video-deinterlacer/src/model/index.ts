import type { ModelOptions } from '@ip/core';
import { PlanePool, videoModel, type VideoModel } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';
import { Reader } from './reader.js';
import { unbufferedModel } from './unbuffered.js';
import { Writer } from './writer.js';

function bufferedModel(config: DeinterlacerConfig): VideoModel {
  const { links, motionControl, lockedRate } = config;
  return videoModel(links, ({ inputs, registers: [registers], send }) => {
    const reader = new Reader(config, motionControl ? registers : undefined);
    const writer = new Writer(config, inputs[0]!, reader, lockedRate ? registers : undefined);
    const take = (): void => reader.finish().forEach((packet) => send(packet));
    return {
      take,
      work() {
        do {
          if (links.isPaced !== true) take();
        } while (reader.begin() || writer.step());
      },
      ...(motionControl && { isRunning: () => reader.isRunning }),
    };
  });
}

export function model(config: DeinterlacerConfig, options: ModelOptions): VideoModel {
  if (config.buffering !== 'none') return bufferedModel(config);
  const pool = new PlanePool(config.method.format, options);
  return pool.serving(unbufferedModel(config, pool));
}

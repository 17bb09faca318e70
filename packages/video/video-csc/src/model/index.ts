import { wrapTo } from '@ip/common';
import type { ModelOptions } from '@ip/core';
import { fitPlanes, frameModel, PlanePool, type RegisterFile, type VideoModel } from '@ip/video';
import type { Constants, CscConfig } from '../config.js';
import { simdConverters } from './kernel.js';
import { plainConverter } from './plain.js';

function constantsIn(registers: RegisterFile, { types }: CscConfig): Constants {
  const read = (kind: keyof Constants): bigint[] =>
    registers.values(kind).map((value) => wrapTo(types[kind], BigInt(value)));
  return { coefficients: read('coefficients'), summands: read('summands') };
}

export function model(config: CscConfig, options: ModelOptions): VideoModel {
  const { links } = config;
  const simdFor = simdConverters(config);
  const pool = new PlanePool(links.outputs[0]!.format, options);
  return pool.serving(
    frameModel(links, {
      frame({ planes, registers: [registers] }) {
        const constants =
          registers === undefined ? config.constants : constantsIn(registers, config);
        const convert = simdFor(constants) ?? plainConverter(config, constants);
        const pixels = planes[0]!.length;
        const output = pool.take(pixels);
        convert(fitPlanes(links.inputs[0]!.format, planes, pixels), output);
        return { planes: output.map((plane, index) => plane.subarray(0, planes[index]!.length)) };
      },
    }),
  );
}

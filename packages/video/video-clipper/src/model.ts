import { fitsWithin, frameModel, newSamples } from '@ip/video';
import type { Field, InputFrame, VideoModel } from '@ip/video';
import { windowNames, type ClipperConfig, type Window } from './params.js';

/** The output's field and where it lies in the input. Undefined if the frame is dropped. */
function clip(
  config: ClipperConfig,
  { field, registers: [registers] }: Omit<InputFrame, 'planes'>,
): { field: Field; left: number; top: number } | undefined {
  const kept = (length: number, near: number, far: number): number =>
    config.method === 'offsets' ? length - near - far : Math.min(far, length - near);
  const settings = windowNames.map((name) => [name, registers?.value(name) ?? config.window[name]]);
  const { left, across, top, down } = Object.fromEntries(settings) as Window;
  const [width, height] = [kept(field.width, left, across), kept(field.height, top, down)];
  if (!fitsWithin(field, config) || width <= 0 || height <= 0) return undefined;
  return { field: { ...field, width, height }, left, top };
}

export function model(config: ClipperConfig): VideoModel {
  return frameModel(config.links, {
    size: config,
    replacesControl: true,
    announce: (input) => clip(config, input)?.field,
    frame(input) {
      const clipped = clip(config, input);
      if (clipped === undefined) return undefined;
      const { field, left, top } = clipped;
      const planes = input.planes.map((plane) => {
        const window = newSamples(config.bitsPerSample, field.width * field.height);
        for (let row = 0; row < field.height; row++) {
          const start = (top + row) * input.field.width + left;
          window.set(plane.subarray(start, start + field.width), row * field.width);
        }
        return window;
      });
      return { planes, field };
    },
  });
}

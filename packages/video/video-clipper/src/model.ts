import { fitsWithin, frameModel, newSamples, type VideoModel } from '@ip/video';
import { windowNames, type ClipperConfig, type Window } from './params.js';

export function model(config: ClipperConfig): VideoModel {
  const { links, method, bitsPerSample } = config;
  const kept = (length: number, near: number, far: number): number =>
    method === 'offsets' ? length - near - far : Math.min(far, length - near);

  return frameModel(links, {
    size: config,
    replacesControl: true,
    frame({ planes, field, registers: [registers] }) {
      const settings = windowNames.map((name) => [
        name,
        registers?.value(name) ?? config.window[name],
      ]);
      const { left, across, top, down } = Object.fromEntries(settings) as Window;
      const [width, height] = [kept(field.width, left, across), kept(field.height, top, down)];
      if (!fitsWithin(field, config) || width <= 0 || height <= 0) return undefined;

      const clipped = planes.map((plane) => {
        const window = newSamples(bitsPerSample, width * height);
        for (let row = 0; row < height; row++) {
          const start = (top + row) * field.width + left;
          window.set(plane.subarray(start, start + width), row * width);
        }
        return window;
      });
      return { planes: clipped, field: { ...field, width, height } };
    },
  });
}

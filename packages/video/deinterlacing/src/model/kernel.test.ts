import { Random, range } from '@ip/common';
import { newPlanes, randomVideo } from '@ip/video';
import { expect, it } from 'vitest';
import { MotionAdaptive, scene } from '../index.js';

it.each(range(24))('the SIMD kernels equal the plain model, seed %i', (seed) => {
  const random = new Random(seed);
  const format = { bits: [8, 9, 4, 10, 8, 7][seed % 6], parallel: random.int(1, 4), sequence: 1 };
  const size = {
    width: random.pick([1, 3, 14, 16, random.int(17, 90), 61]),
    height: random.int(1, 6),
  };
  const method = {
    ...{ algorithm: 'highQuality', format, width: size.width, motionBleed: true },
    ...{ chroma422: format.parallel === 2, motionShift: random.int(0, 3) },
  };
  const fieldAt = scene(format, size, random);
  const noise = () => randomVideo(format, size.width * size.height, random);
  const fields = range(10).map(
    (time) => (time < 6 ? fieldAt(time, time % 2 === 1) : noise()).planes,
  );

  const [fast, plain] = [false, true].map((isPlain) => {
    const maker = new MotionAdaptive(method, size, { fields: 4, isPlain });
    return fields.map((planes, time) => {
      const slots = range(4).map((age) => maker.fields[(time + 4 - age) % 4]);
      slots[0].forEach((plane, index) => plane.set(planes[index]));
      const frame = newPlanes(format, 2 * size.width * size.height);
      maker.run({ fields: time < 3 ? [slots[0]] : slots, isF1: time % 2 === 1 }, frame);
      return { frame, difference: maker.difference(slots[0], slots[2]) };
    });
  });
  expect(fast).toEqual(plain);
});

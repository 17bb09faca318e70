import { verify } from '@ip/core';
import { videoClipper } from '@ip/video-clipper';
import { videoCsc } from '@ip/video-csc';
import { videoGamma } from '@ip/video-gamma';
import { expect, it } from 'vitest';
import { defineVideoCore, filterLinks, packetStimulus } from './index.js';
import { wireUp } from './system.testing.js';

const parts = [
  videoCsc.configure({ outputBits: 10, binaryPointShift: 2 }),
  videoClipper.configure({ bitsPerSample: 10, left: 1, right: 2, top: 1, bottom: 0 }),
  videoGamma.configure({ bitsPerSample: 10, gamma: 2, runtimeControl: false }),
];

const chain = defineVideoCore({
  id: 'chain',
  params: {},
  derive: () => ({
    links: filterLinks(
      parts[0].config.links.inputs[0].format,
      parts.at(-1).config.links.outputs[0].format,
    ),
  }),
  model() {
    const models = parts.map((part) => part.model());
    return { push: (events) => models.reduce((packets, model) => model.push(packets), events) };
  },
  rtl(m, { inputs, outputs }) {
    const last = parts.reduce((source, part) => {
      const { din, dout } = m.instance(part.defaultName, part.module(), undefined);
      wireUp(source, din);
      return dout;
    }, inputs[0].port);
    wireUp(last, outputs[0].port);
  },
  stimulus: (_, context) =>
    packetStimulus(context, {
      size: { width: 20, height: 3 },
      otherSizes: [{ width: 8, height: 4 }],
    }),
  bench: () => ({ quietClocks: 40 }),
  pictures: {},
});

it.each([0, 0.5])('works in a chain as the models do, with stalls at %d', async (stall) => {
  expect(await verify(chain.configure(), { stall })).toBeGreaterThan(50);
});

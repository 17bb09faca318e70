import { expect, it } from 'vitest';
import { workbench } from '../cli.testing.js';

it.each(['model', 'rtl'])('carries Y4M through pipes, with the engine %s', (engine) => {
  const [width, height] = [48, 36];
  const frames = [0, 1].map((frame) =>
    Buffer.from(Array.from({ length: width * height }, (_, at) => 7 * at + frame)),
  );
  const clip = (rows) =>
    Buffer.concat(
      frames.flatMap((frame) => [Buffer.from('FRAME\n'), frame.subarray(0, width * rows)]),
    );
  const input = Buffer.concat([
    Buffer.from(`YUV4MPEG2 W${width} H${height} F25:1 Cmono\n`),
    clip(height),
  ]);

  const window = '--set left=0 --set right=0 --set top=0 --set bottom=4';
  const line = `run video-clipper ${window} -i - -o - --engine ${engine}`;
  const output = workbench().succeeds(line, { input, encoding: 'buffer' });
  const headerEnd = output.indexOf('\n') + 1;
  expect(output.toString('latin1', 0, headerEnd)).toMatch(/^YUV4MPEG2 W48 H32 F25:1 /);
  expect(output.subarray(headerEnd).equals(clip(32))).toBe(true);
});

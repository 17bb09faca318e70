import { setGo, writeRegister } from '@ip/video';
import { expect, it } from 'vitest';
import { knownFrame, runBoth } from '../../video/src/video.testing.js';
import { videoAfdInserter } from './index.js';

const settings = (...values) => values.map((value, index) => writeRegister(3 + index, value));
const head = [0, 1023, 1023, 577, 517, 264];

it.each([1, 2, 3])(
  'follows each control packet with the known words, on %i planes',
  async (planes) => {
    const frame = knownFrame({ width: 4, height: 2 }, { planes, bits: 10 });
    const results = await runBoth(videoAfdInserter.configure({ planes }), [
      ...[setGo(true), ...settings(8, 1, 0, 0, 0, 1), ...frame],
      ...[...settings(4, 0, 12, 60, 420), ...frame],
    ]);
    const filler = planes === 2 ? [0] : [];
    const packet = (words) => ({ type: 13, symbols: [...head, ...words, ...filler] });
    expect(results).toMatchObject([
      ...frame.toSpliced(1, 0, packet([580, 512, 512, 512, 512, 512, 512, 512, 402])),
      ...frame.toSpliced(1, 0, packet([288, 512, 512, 704, 512, 572, 257, 420, 527])),
    ]);
  },
);

it('discards everything while Control is 0, and adds nothing while AFD valid is', async () => {
  const frame = knownFrame({ width: 4, height: 2 }, { planes: 2, bits: 10 });
  const events = [writeRegister(8, 1), ...frame, setGo(true), writeRegister(8, 0), ...frame];
  expect(await runBoth(videoAfdInserter.configure(), events)).toMatchObject(frame);
});

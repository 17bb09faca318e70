import { range } from '@ip/common';
import { generate } from '@ip/export';
import { setGo, writeRegister } from '@ip/video';
import { describe, expect, it } from 'vitest';
import {
  bothWays,
  framesIn,
  grayFrame,
  memoriesOf,
  runBoth,
  runFiles,
  sized,
} from '../../scaling/src/scaling.testing.js';
import { builtInTable, tableWrites, videoScaler } from './index.js';

const sizes = sized(32, 32, 45, 37);
const [, video] = grayFrame(sizes);
const gray = (values) =>
  videoScaler.configure({ ...sizes, planes: 1, ...bothWays({ Phases: 8 }), ...values });
const fixed = (values) => framesIn(gray(values).model().push([video]))[0];
const table = (name) => builtInTable(name, { taps: 4, phases: 8, fractionBits: 7 });
const [soft, cubic] = [table('lanczos1'), table('bicubic')];
const fromFile = (text) =>
  videoScaler.declaration.params.horizontalCoefficients.fromFile(
    't.csv',
    new TextEncoder().encode(text),
    {},
  );

describe("tables of one's own", () => {
  it('are read from CSV with any line breaks, and written back', async () => {
    const files = await generate(gray({ horizontalFilter: 'lanczos1' }), 'top');
    const { text } = files.find(({ path }) => path === 'top_horizontal.csv');
    expect(text).toMatch(/^29,70,29,0\n22,70,36,0\n/);
    const ragged = text.replace(',', '\r\n').replace('0\n', '0,');
    expect(fromFile(ragged)).toEqual(soft.flat());
    expect(fixed({ horizontalCoefficients: fromFile(text) })).toEqual(
      fixed({ horizontalFilter: 'lanczos1' }),
    );
  });

  const changed = (row) => ({ verticalCoefficients: soft.with(6, row) });
  it.each([
    [changed([1, 2, 3]), 'there are 31, but verticalTaps x verticalPhases is 4 x 8 = 32'],
    [changed([0, 256, 0, -128]), /tap 1 of phase 6 is 256, but .* allow -256 to 255/],
    [changed([200, -64, -64, 56]), 'in phase 6, 200 and 56 sum to 256'],
    [changed([-129, 127, 127, -128]), 'in phase 6, -129 and -128 sum to -257'],
    [changed([0.5, 0, 0, 0]), 'verticalCoefficients'],
    [{ ...changed([0, 0, 128, 0]), verticalSymmetric: true }, 'phase 6 is not phase 2 in reverse'],
    [{ ...changed(soft[6]), verticalFilter: 'lanczos3' }, 'verticalCoefficients takes its place'],
  ])('are checked (%#)', (values, message) => {
    expect(() => gray(values)).toThrow(message);
  });

  it('draw a warning if their phases differ in gain', async () => {
    const values = { ...sizes, verticalPhases: 8, ...changed([0, 0, 127, 0]) };
    const picture = Buffer.concat([Buffer.from('P5 32 32 255\n'), video.planes[0]]);
    const { notes } = await runFiles(videoScaler, { 'in.pgm': picture }, 'out.pgm', values);
    expect(notes).toEqual([expect.stringContaining('phase 0 sums to 128, but phase 6 to 127')]);
    expect(gray(values).figures.warnings.value).toEqual(notes);
  });

  it('may be unsigned', async () => {
    const core = gray(bothWays({ Signed: false, IntegerBits: 0, Filter: 'lanczos1' }));
    expect(framesIn(await runBoth(core, [video]))).toEqual([
      fixed(bothWays({ Coefficients: soft })),
    ]);
  });
});

describe('tables at run time', () => {
  const loadable = (values) => gray({ runtimeCoefficients: true, ...values });

  it("are written as in the guide's example", () => {
    const writes = tableWrites(loadable().config, 'horizontal', {
      table: table('lanczos2'),
      bank: 1,
    });
    expect(
      writes
        .slice(6, 11)
        .map(({ address, data }) => `${address}=${data}`)
        .join(' '),
    ).toBe('8=-8 9=124 10=13 11=-1 12=1');
    const vertical = tableWrites(loadable().config, 'vertical', { table: [[1, 2, 3, 4]], bank: 0 });
    expect(vertical.map(({ address }) => address)).toEqual([6, 13, 14, 15, 16, 17]);
  });

  it('load idle banks during a frame, which are read from the next, each direction apart', async () => {
    const core = loadable({ verticalBanks: 3 });
    const accesses = [
      ...tableWrites(core.config, 'horizontal', { table: soft, bank: 1 }),
      ...tableWrites(core.config, 'vertical', { table: cubic, bank: 2 }),
      ...tableWrites(core.config, 'vertical', { table: soft, bank: 4 }),
      writeRegister(5, 1),
    ];
    const events = [
      setGo(true),
      { ...video, during: { after: 300, accesses } },
      video,
      writeRegister(7, 2),
      video,
    ];
    expect(framesIn(await runBoth(core, events))).toEqual([
      fixed({}),
      fixed({ horizontalCoefficients: soft }),
      fixed({ horizontalCoefficients: soft, verticalCoefficients: cubic }),
    ]);
  });

  it('change only when a phase is written, even with the value that it had', async () => {
    const taps = soft[0].map((value, tap) => writeRegister(8 + tap, value));
    const events = [setGo(true), ...taps, video, writeRegister(12, 0), video];
    const horizontalCoefficients = table('lanczos2').with(0, soft[0]);
    expect(framesIn(await runBoth(loadable(), events))).toEqual([
      fixed({}),
      fixed({ horizontalCoefficients }),
    ]);
  });

  it('store half of a symmetric table, and ignore the other half', async () => {
    const core = loadable(bothWays({ Symmetric: true }));
    expect(memoriesOf(core, /table/)).toEqual(['10 x 36', '10 x 36']);
    const halfWrong = range(8).map((phase) => (phase > 4 ? [9, 9, 9, 9] : soft[phase]));
    const writes = tableWrites(core.config, 'vertical', { table: halfWrong, bank: 0 });
    const results = await runBoth(core, [
      ...writes,
      setGo(true),
      video,
      writeRegister(7, 1),
      video,
    ]);
    expect(framesIn(results)).toEqual([fixed({ verticalCoefficients: soft }), fixed({})]);
  });

  it('share one memory, with no vertical writes but two choices of bank', async () => {
    const core = loadable({ shareCoefficients: true });
    expect(memoriesOf(core, /table/)).toEqual(['16 x 36']);
    const writes = [
      ...tableWrites(core.config, 'horizontal', { table: soft, bank: 1 }),
      ...tableWrites(core.config, 'vertical', { table: cubic, bank: 1 }),
      writeRegister(7, 1),
    ];
    const results = await runBoth(core, [...writes, setGo(true), video]);
    expect(framesIn(results)).toEqual([fixed({ verticalCoefficients: soft })]);
  });
});

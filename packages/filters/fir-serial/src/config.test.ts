import { memorySink, memorySource } from '@ip/common';
import { describe, expect, it } from 'vitest';
import { firSerial } from './index.js';

describe('rules between parameters', () => {
  it.each([
    [{ signed: false, symmetry: 'even' }, 'symmetry: found even, but signed=false needs none'],
    [{ signed: false, complex: true }, 'complex: it needs signed=true'],
    [{ filterType: 'decimation', symmetry: 'odd' }, 'filterType=decimation needs none'],
    [{ filterType: 'interpolation', symmetry: 'even' }, 'filterType=interpolation needs none'],
    [{ complex: true, dataWidth: 17 }, 'dataWidth: found 17, but with complex=true'],
    [{ complexIo: 'serial' }, 'complexIo: serial needs complex=true'],
    [{ decimation: 2 }, 'decimation: it needs filterType=decimation'],
    [{ filterType: 'decimation', cycles: 2 }, 'cycles: it needs filterType=multiCycle'],
    [{ loadable: false }, 'coefficients: none are given'],
    [{ coefficients: [1, 2, 1] }, 'found 3 taps, but there must be 4 to 64'],
    [{ coefficients: new Array(65).fill(1) }, 'found 65 taps'],
    [{ coefficients: [1, 2, 3, 4], taps: 8 }, 'give both halves'],
    [{ coefficients: [1, 2, 3, 4] }, 'tap 0 is 1 and tap 3 is 4; set symmetry=none'],
    [{ coefficients: [1, 2, 3, -2, -1], symmetry: 'odd' }, 'tap 2 is 3 and it is the centre'],
    [{ coefficients: [1, 128, 128, 1] }, 'tap 1 is 128, but dataWidth=8 holds -128 to 127'],
    [{ coefficients: [1, -1, 0, 0], signed: false }, 'holds 0 to 255'],
    [{ coefficients: [0.5, 1, 1, 0.5] }, 'taps are whole numbers'],
    [{ coefficients: [1, 2, 2, 1, 1, 2, 2, 1], complex: true }, 'each tap is a pair'],
    [{ coefficients: '1,2;3,4;3,4;1,2' }, 'set complex=true'],
    [{ coefficients: '1,2;3,4;3,4;1,5', complex: true }, 'the imaginary part of tap 0 is 2'],
  ])('refuses %j', (values, message) => {
    expect(() => firSerial.configure(values)).toThrow(message);
  });

  it.each([
    [{}, 'even'],
    [{ filterType: 'multiCycle', complex: true }, 'even'],
    [{ signed: false }, 'none'],
    [{ filterType: 'decimation' }, 'none'],
    [{ filterType: 'interpolation' }, 'none'],
  ])('gives %j the symmetry %s', (values, symmetry) => {
    expect(firSerial.configure(values).params.symmetry).toBe(symmetry);
  });
});

describe('gain', () => {
  const figuresOf = (values) => {
    const figures = Object.entries(firSerial.configure(values).figures);
    return Object.fromEntries(figures.map(([name, { value }]) => [name, value]));
  };

  it('counts dropped bits and stuffed zeros', () => {
    const lowPass = { ...firSerial.preset('low-pass'), outputWidth: 11 };
    expect(figuresOf(lowPass).dcGain).toBe(1);
    expect(figuresOf({ ...lowPass, filterType: 'interpolation' }).dcGain).toBe(0.5);
  });

  it('finds the peak of complex taps at a negative frequency', () => {
    const figures = figuresOf({
      complex: true,
      symmetry: 'none',
      coefficients: '2,0;0,-1;-1,0;0,1',
    });
    expect(figures).toMatchObject({ dcGain: [1, 0], peakGain: 5, worstCaseOutput: [-638n, 637n] });
  });
});

describe('sample files', () => {
  async function run(values, text) {
    const core = firSerial.configure(values);
    const job = await firSerial.declaration.files.open([memorySource('in.txt', text)]);
    const [sink, notes] = [memorySink('out.txt'), []];
    await job.write(core.config, sink, core.run(job.read(core.config)), (note) => notes.push(note));
    return { text: new TextDecoder().decode(sink.bytes()), notes };
  }

  it('says when the taps are all zero', async () => {
    expect((await run({}, '1\n')).notes).toEqual([expect.stringContaining('all zero')]);
  });

  it('takes a complex sample as two columns, real first', async () => {
    const values = { complex: true, coefficients: '3,2;0,0;0,0;3,2', outputWidth: 96 };
    expect(await run(values, '5 7\n')).toEqual({ text: '1 31\n', notes: [] });
  });

  it('explains a wrong number of columns, and a sample out of range', async () => {
    await expect(run({}, '5 7\n')).rejects.toThrow('a real sample has 1; set complex=true');
    await expect(run({ complex: true }, '5\n')).rejects.toThrow('a complex sample has 2');
    await expect(run({}, '5\n300\n')).rejects.toThrow(/line 2.*set dataWidth=10/);
  });
});

import { lacks, python } from '@ip/testing';
import { describe, expect, it } from 'vitest';
import { banks, choppySource, readAll, samples, written } from '../files.testing.js';

/** The files that numpy saves for these expressions. */
function saved(expressions) {
  const script = `
import io, numpy as np
def save(expression):
    file = io.BytesIO()
    np.save(file, eval(expression))
    return file.getvalue().hex()
print(json.dumps([save(each) for each in given]))`;
  return python(script, expressions).map((hex) => Buffer.from(hex, 'hex'));
}

describe.skipIf(lacks('python:numpy'))('against numpy', () => {
  it('reads every integer and float type, in both orders of bytes and of axes', async () => {
    const types = ['i1', 'i2', 'i4', 'i8', 'u1', 'u2', 'u4', 'u8', 'f2', 'f4', 'f8'];
    const cases = types.flatMap((type) => {
      const bits = BigInt(8 * type[1]);
      const [least, most] = {
        i: [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n],
        u: [0n, 2n ** bits - 1n],
        f: [-2047n, 2n ** (bits - 2n)],
      }[type[0]];
      return ['<', '>'].flatMap((bytes) =>
        ['C', 'F'].map((axes) => ({
          values: [least, 1n, 2n, 3n, 100n, most],
          source: `np.array([[${least},1],[2,3],[100,${most}]], '${bytes}${type}', order='${axes}')`,
        })),
      );
    });
    for (const [index, bytes] of saved(cases.map(({ source }) => source)).entries()) {
      const read = await readAll(choppySource('a.npy', bytes, index), { width: 65 });
      expect(read, cases[index].source).toMatchObject({ channels: 2, values: cases[index].values });
    }
  });

  it('refuses what is not a table of integers', async () => {
    const [fraction, nan, complex, cube, good] = saved([
      'np.array([1, 0.5])',
      'np.array([np.nan])',
      'np.array([1j])',
      'np.zeros((2, 2, 2))',
      'np.arange(4)',
    ]);
    await expect(samples('a.npy', fraction)).rejects.toThrow(/sample 1, .* 0.5 is not an integer/);
    await expect(samples('a.npy', nan)).rejects.toThrow('NaN is not an integer');
    await expect(samples('a.npy', complex)).rejects.toThrow('the dtype "<c16"');
    await expect(samples('a.npy', cube)).rejects.toThrow('the shape (2, 2, 2)');
    await expect(samples('a.npy', good.subarray(0, -3))).rejects.toThrow('after 3 of the 4');
    await expect(samples('a.npy', Buffer.concat([good, good]))).rejects.toThrow('goes on after');
    expect(() => banks('a.npy', nan)).toThrow('element [0]: NaN is not finite');
  });

  it('reads coefficients', () => {
    const [one, two] = saved(['np.array([0.1, -2])', 'np.array([[1, 4], [2, 5], [3, 6]]).T']);
    expect(banks('h.npy', one)).toEqual([[0.1, -2]]);
    expect(banks('h.npy', two).join('|')).toBe('1,2,3|4,5,6');
  });

  it('writes the bytes that numpy would', async () => {
    const write = async (width, channels, values) =>
      Buffer.from(await written('a.npy', { channels, format: { width, signed: true } }, [values]));
    expect([
      await write(16, 1, [1n, -2n]),
      await write(17, 2, [1n, -2n, 3n, 4n]),
      await write(40, 1, Float64Array.of(-(2 ** 39) + 5)),
    ]).toEqual(
      saved([
        "np.array([1,-2],'<i2')",
        "np.array([[1,-2],[3,4]],'<i4')",
        "np.array([5-2**39],'<i8')",
      ]),
    );
  });
});

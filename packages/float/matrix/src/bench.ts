// What the benches of the matrix cores share.
import { Mismatch, type Harness, type Rows } from '@ip/bench';
import { intArrayOf, toBigInts, type Random } from '@ip/common';
import type { Codec } from '@ip/core';
import { cornersOf, withSign, type FloatFormat } from '@ip/float';
import { bool, uint, type Bool } from '@ip/hdl';
import { checkMatrix, elementWidth, matrixOf } from './matrix.js';
import type { ElementType, Matrix, Shape } from './matrix.js';

export interface FalseStart {
  /** The bench should send junk. */
  readonly sendsJunk: Bool;
  /** The bench may send its data. */
  readonly isOver: Bool;
}

/** In a run with stalls, a core that has a reset first gets part of a matrix, and then the reset. */
export function falseStart(h: Harness, hasReset: boolean): FalseStart {
  const { m } = h;
  const isRunning = m.domain.inReset.not();
  if (!hasReset || h.stall('false_start').constant === 0n) {
    return { sendsJunk: bool.of(false), isOver: isRunning };
  }
  const age = m.reg('age', uint(3), { reset: 0 });
  const isOver = m.name('false_start_is_over', age.all());
  m.when(isOver.not(), () => age.next(age.addWrap(1)));
  h.resetDesign(m.delay('clearing', age.eq(4), { reset: false }));
  h.busy(isOver.not());
  return { sendsJunk: age.lt(3).and(isRunning), isOver };
}

/** The rows of a feed whose one column is `data`: the elements of each matrix, row by row. */
export function elementRows(
  name: string,
  matrices: readonly Matrix[],
  shape: Shape,
  type: ElementType,
): Rows {
  for (const matrix of matrices) checkMatrix(name, matrix, shape, type);
  return { data: intArrayOf(uint(elementWidth(type)), matrices.flat(2)) };
}

/** Each job gives one matrix, which the capture `output` holds row by row in its column `data`. */
export function matrixCodec<Job>(
  shape: Shape,
  encode: Codec<readonly Job[], Matrix[]>['encode'],
): Codec<readonly Job[], Matrix[]> {
  const size = shape.rows * shape.columns;
  let owed = 0;
  let held: bigint[] = [];
  return {
    encode(jobs) {
      owed += jobs.length * size;
      return encode(jobs);
    },
    decode({ output }) {
      const arrived = toBigInts(output?.data ?? []);
      const all = held.concat(arrived);
      const whole = { rows: Math.floor(all.length / size), columns: shape.rows };
      owed -= arrived.length;
      held = all.slice(whole.rows * size);
      return matrixOf(whole, (matrix, row) => {
        const start = matrix * size + row * shape.columns;
        return all.slice(start, start + shape.columns);
      });
    },
    finish() {
      if (owed > 0) throw new Mismatch(`${owed} elements of the results never came`);
      if (owed < 0) throw new Mismatch(`${-owed} elements too many came`);
    },
  };
}

/** An element a line, with its place. */
export function matrixLines(output: readonly (readonly Matrix[])[]): string[] {
  return output
    .flat()
    .flatMap((matrix, index) =>
      matrix.flatMap((row, i) =>
        row.map(
          (bits, j) => `0x${bits.toString(16)} at (${i + 1}, ${j + 1}) of matrix ${index + 1}`,
        ),
      ),
    );
}

/** A zero, a subnormal, an infinity, a NaN or the like, of either sign. */
export function randomCorner(format: FloatFormat, random: Random): bigint {
  return withSign(format, random.chance(0.5), random.pick(cornersOf(format)));
}

// The fixed filters, in shifts and additions. Each rounds half up and clamps.
import { pipeline, type Builder, type SInt, type UInt } from '@ip/hdl';
import { outputSignal } from '@ip/video';

export const filterLatency = 4;

/** Four samples in a row. The result lies between `near` and `other`. */
export type Taps = Readonly<Record<'behind' | 'near' | 'other' | 'beyond', UInt>>;

function filter<In extends Taps>(
  stages: Builder,
  name: string,
  { inputs, dropBits }: { inputs: In; dropBits: number },
  sumOf: (taps: In) => SInt,
): UInt {
  const bits = inputs.near.width;
  const output = { bits, signed: false, min: 0, max: 2 ** bits - 1 };
  const steps = { dropBits, rounding: 'halfUp', isAbsolute: false, output } as const;
  return pipeline(stages, name, { inputs, latency: filterLatency }, (m, taps) => {
    // No filter's gain is above 2, so the bits above these only repeat the sign.
    const sum = m.name('sum', sumOf(taps).truncate(bits + dropBits + 2));
    return { sample: outputSignal(m, 'sample', steps, sum) };
  }).sample;
}

/** -1 9 9 -1. */
function halfwaySum({ behind, near, other, beyond }: Taps): SInt {
  const inner = near.add(other);
  return inner
    .shl(3)
    .toSigned()
    .add(inner.sub(behind.add(beyond)));
}

export function halfway(stages: Builder, name: string, inputs: Taps): UInt {
  return filter(stages, name, { inputs, dropBits: 4 }, halfwaySum);
}

/** -11 111 30 -2: a quarter of the way from `near`. */
export function quarterWay(stages: Builder, name: string, inputs: Taps): UInt {
  return filter(stages, name, { inputs, dropBits: 7 }, ({ behind, near, other, beyond }) => {
    const over = near.shl(2).add(other).shl(5);
    const large = near.shl(1).add(behind).shl(3);
    const small = near.add(behind).add(other.add(behind).add(beyond).shl(1));
    return over.sub(large).sub(small.toSigned());
  });
}

/** -1 0 9 16 9 0 -1, where `centre` lies between `near` and `other`. */
export function decimated(stages: Builder, name: string, inputs: Taps & { centre: UInt }): UInt {
  return filter(stages, name, { inputs, dropBits: 5 }, (taps) =>
    halfwaySum(taps).add(taps.centre.shl(4).toSigned()),
  );
}

export interface Sample {
  readonly frequency: number;
  readonly value: number;
}

type Curve = (frequency: number) => number;

/** Where the parabola through three samples turns. */
function vertex(left: Sample, middle: Sample, right: Sample): number {
  const before = middle.frequency - left.frequency;
  const after = right.frequency - middle.frequency;
  const rise = (middle.value - left.value) * after;
  const fall = (middle.value - right.value) * before;
  return middle.frequency + (rise * after - fall * before) / (2 * (rise + fall));
}

/** Closes in on the turning point that three samples bracket. `sign` is -1 for a trough. */
function sharpened(
  [left, best, right]: [Sample, Sample, Sample],
  sign: number,
  curve: Curve,
): Sample {
  for (let round = 0; round < 3; round++) {
    const frequency = vertex(left, best, right);
    if (!(frequency > left.frequency && frequency < right.frequency)) break;
    const trial = { frequency, value: curve(frequency) };
    const isLeft = frequency < best.frequency;
    if (sign * trial.value > sign * best.value) {
      if (isLeft) right = best;
      else left = best;
      best = trial;
    } else if (isLeft) left = trial;
    else right = trial;
  }
  return best;
}

/** The two ends of a sampled curve and its peaks and troughs, each found between the samples. */
export function turningPoints(samples: readonly Sample[], curve: Curve): Sample[] {
  const points = [samples[0]!];
  for (let index = 1; index < samples.length - 1; index++) {
    const [left, middle, right] = [samples[index - 1]!, samples[index]!, samples[index + 1]!];
    const sign = Math.sign(middle.value - left.value);
    if (sign !== 0 && sign * (middle.value - right.value) >= 0) {
      points.push(sharpened([left, middle, right], sign, curve));
    }
  }
  points.push(samples.at(-1)!);
  return points;
}

/** Adds a sample just within each end, without which a peak right beside an end is missed. */
export function withInnerEnds(samples: readonly Sample[], curve: Curve): Sample[] {
  const beside = (end: Sample, next: Sample): Sample => {
    const frequency = end.frequency + (next.frequency - end.frequency) / 32;
    return { frequency, value: curve(frequency) };
  };
  const [first, last] = [samples[0]!, samples.at(-1)!];
  const inner = samples.slice(1, -1);
  return [first, beside(first, samples[1]!), ...inner, beside(last, samples.at(-2)!), last];
}

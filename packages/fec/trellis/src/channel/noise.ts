import { Random } from '@ip/common';

// Marsaglia and Tsang's ziggurat: the bell is covered by layers of equal area.
const layers = 256;
const tailStart = 3.654152885361009;
const layerArea = 0.004928673233974655;
/** A draw gives 8 bits to the layer and the other 24 to a signed position in it. */
const positions = 2 ** 23;

const bell = (x: number): number => Math.exp(-0.5 * x * x);

/** Half the width of each layer, from the base up. The base's counts its tail in. */
function layerEdges(): Float64Array {
  const edges = new Float64Array(layers + 1);
  edges.set([layerArea / bell(tailStart), tailStart]);
  for (let layer = 1; layer < layers - 1; layer++) {
    edges[layer + 1] = Math.sqrt(-2 * Math.log(layerArea / edges[layer]! + bell(edges[layer]!)));
  }
  return edges;
}

const edges = layerEdges();

const rotated = (word: number, by: number): number => (word << by) | (word >>> (32 - by));

/** Seeded bits and Gaussian noise in bulk. Unlike `Random`, it does not repeat in any real run. */
export class Noise {
  private readonly state = new Int32Array(4);

  /** Each list of `stream` numbers gives a sequence of its own. */
  constructor(seed: number, ...stream: number[]) {
    for (const lane of this.state.keys()) {
      const mix = (hash: number, key: number): number => new Random(hash ^ key).uint32();
      this.state[lane] = [seed, ...stream].reduce(mix, new Random(lane).uint32());
    }
  }

  /** Fills an array with zeros and ones. */
  bits(into: Uint8Array): Uint8Array {
    let word = 0;
    for (let index = 0; index < into.length; index++) {
      if ((index & 31) === 0) word = this.int32();
      into[index] = (word >>> (index & 31)) & 1;
    }
    return into;
  }

  /** Fills an array with values of mean 0 and variance 1. */
  gaussians(into: Float64Array): Float64Array {
    for (let index = 0; index < into.length;) {
      const draw = this.int32();
      const layer = draw & (layers - 1);
      const x = (((draw >> 8) + 0.5) / positions) * edges[layer]!;
      if (Math.abs(x) < edges[layer + 1]!) into[index++] = x;
      else if (layer === 0) into[index++] = Math.sign(x) * this.tail();
      else if (this.isUnderBell(x, layer)) into[index++] = x;
    }
    return into;
  }

  /** Blackman and Vigna's xoshiro128++. */
  private int32(): number {
    const { state } = this;
    const a = state[0]!;
    const b = state[1]!;
    const c = state[2]! ^ a;
    const d = state[3]!;
    state[0] = a ^ d ^ b;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = rotated(d ^ b, 11);
    return (rotated((a + d) | 0, 7) + a) | 0;
  }

  private fraction(): number {
    return ((this.int32() >>> 0) + 0.5) / 2 ** 32;
  }

  private isUnderBell(x: number, layer: number): boolean {
    const floor = bell(edges[layer]!);
    return floor + this.fraction() * (bell(edges[layer + 1]!) - floor) < bell(x);
  }

  private tail(): number {
    for (;;) {
      const beyond = -Math.log(this.fraction()) / tailStart;
      if (-2 * Math.log(this.fraction()) > beyond * beyond) return tailStart + beyond;
    }
  }
}

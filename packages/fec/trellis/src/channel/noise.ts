import { Random } from '@ip/common';

// Marsaglia and Tsang's ziggurat: the bell is covered by layers of equal area.
const layers = 256;
const tailStart = 3.654152885361009;
const layerArea = 0.004928673233974655;

/** A draw gives its low 8 bits to the layer, and the rest to a position from -1 to 1 in it. */
const positionOf = (draw: number): number => ((draw >> 8) + 0.5) * 2 ** -23;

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
const heights = edges.map(bell);

/** Seeded bits and Gaussian noise in bulk. Unlike `Random`, it does not repeat in any real run. */
export class Noise {
  private readonly state = new Int32Array(4);
  private readonly words = new Int32Array(256);
  private used = this.words.length;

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
    for (let filled = 0; filled < into.length;) {
      filled = this.fillFromCores(into, filled);
      if (filled === into.length) break;
      const draw = this.int32();
      const layer = draw & (layers - 1);
      const x = positionOf(draw) * edges[layer]!;
      if (Math.abs(x) < edges[layer + 1]!) into[filled++] = x;
      else if (layer === 0) into[filled++] = Math.sign(x) * this.tail();
      else if (this.isUnderBell(x, layer)) into[filled++] = x;
    }
    return into;
  }

  /** Takes draws while they lie where their layer is wholly under the bell, as 98.5% do. */
  private fillFromCores(into: Float64Array, from: number): number {
    const { words, used } = this;
    const bounds = edges;
    const most = Math.min(into.length - from, words.length - used);
    let taken = 0;
    for (; taken < most; taken++) {
      const draw = words[used + taken]!;
      const layer = draw & (layers - 1);
      const x = positionOf(draw) * bounds[layer]!;
      if (Math.abs(x) >= bounds[layer + 1]!) break;
      into[from + taken] = x;
    }
    this.used += taken;
    return from + taken;
  }

  private int32(): number {
    if (this.used === this.words.length) this.refill();
    return this.words[this.used++]!;
  }

  /** Blackman and Vigna's xoshiro128++, in a batch so that its state stays in registers. */
  private refill(): void {
    const { state, words } = this;
    let [a, b, c, d] = [state[0]!, state[1]!, state[2]!, state[3]!];
    for (let index = 0; index < words.length; index++) {
      const sum = (a + d) | 0;
      words[index] = ((sum << 7) | (sum >>> 25)) + a;
      const shifted = b << 9;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
    this.used = 0;
  }

  private fraction(): number {
    return ((this.int32() >>> 0) + 0.5) / 2 ** 32;
  }

  private isUnderBell(x: number, layer: number): boolean {
    const floor = heights[layer]!;
    return floor + this.fraction() * (heights[layer + 1]! - floor) < bell(x);
  }

  private tail(): number {
    for (;;) {
      const beyond = -Math.log(this.fraction()) / tailStart;
      if (-2 * Math.log(this.fraction()) > beyond * beyond) return tailStart + beyond;
    }
  }
}

import { range } from '@ip/common';
import { dependenciesFirst, type Net, type NetMemory } from '@ip/hdl';
import type { State } from '../state.js';
import { addOrSubtract, equal, extend, isBelow, less, multiply, shift } from './arithmetic.js';
import { WordGraph } from './word-graph.js';
import { cellsOf, limbCount, limbWidth, type Cell, type Limbs, type Word } from './word.js';

/** How many slices and concatenations a field is traced through. */
const wiringDepth = 4;
const largestMuxTree = 4;

/** Turns nets into words, as they are asked for. */
export class Lowering {
  readonly words: WordGraph = new WordGraph();
  private readonly lowered = new Map<Net, Limbs>();
  private readonly done = new Set<Net>();
  private readonly partLows = new Map<Net, number[]>();
  private readonly tables = new Map<string, Cell>();

  constructor(readonly state: State) {}

  limbs(root: Net): Limbs {
    if (!this.lowered.has(root)) {
      for (const net of dependenciesFirst([root], ({ args }) => args, { done: this.done })) {
        this.lowered.set(net, this.lower(net));
      }
    }
    return this.lowered.get(root)!;
  }

  /** A one-bit net as 0 or 1. */
  bit(net: Net): Word {
    return this.words.extend(this.limbs(net)[0]!, 1, false);
  }

  constant(value: bigint, width: number): Limbs {
    return range(limbCount(width)).map((limb) => this.words.constant(value >> BigInt(64 * limb)));
  }

  address(memory: NetMemory, address: Net): { index: Word; isInside: Word } {
    const limbs = this.extended(address, false);
    return { index: limbs[0]!, isInside: isBelow(this.words, limbs, memory.depth) };
  }

  private extended(net: Net, signed: boolean, count = limbCount(net.width)): Limbs {
    return extend(this.words, this.limbs(net), { width: net.width, signed, count });
  }

  private isSignExtended(net: Net): boolean {
    const limbs = this.limbs(net);
    const width = limbWidth(net.width, limbs.length - 1);
    return limbs.at(-1)!.signedBits <= width && limbs.at(-1)!.unsignedBits > width;
  }

  /** Two operands. A constant takes the form of the other, so that the result keeps it too. */
  private pair(a: Net, b: Net): [Limbs, Limbs] {
    const like = (net: Net, other: Net): Limbs =>
      net.op === 'const' ? this.extended(net, this.isSignExtended(other)) : this.limbs(net);
    return [like(a, b), like(b, a)];
  }

  private lower(net: Net): Limbs {
    const { words, state } = this;
    const [a, b, c] = net.args as readonly [Net, Net, Net];
    const count = limbCount(net.width);

    switch (net.op) {
      case 'const':
        return this.constant(net.value, net.width);
      case 'input':
      case 'reg':
        return cellsOf(state.slotOf(net)).map((cell) => words.load(cell));
      case 'read': {
        const { index, isInside } = this.address(net.memory, a);
        const safeIndex = words.mux(isInside, index, words.zero);
        return cellsOf(state.slotOf(net.memory)).map((cell) =>
          words.mux(isInside, words.load(cell, safeIndex), words.zero),
        );
      }
      case 'slice':
      case 'concat':
        return range(count).map((limb) =>
          this.wiredField(net, 64 * limb, limbWidth(net.width, limb), wiringDepth),
        );
      case 'signExtend':
        return this.extended(a, true, count);
      case 'not': {
        const ones = this.isSignExtended(a) ? -1n : BigInt.asUintN(net.width, -1n);
        const masks = this.constant(ones, net.width);
        return this.limbs(a).map((limb, index) => words.binary('xor', limb, masks[index]!));
      }
      case 'and':
      case 'or':
      case 'xor': {
        const { op } = net;
        const [left, right] = this.pair(a, b);
        return left.map((limb, index) => words.binary(op, limb, right[index]!));
      }
      case 'add':
      case 'sub':
        return addOrSubtract(words, net.op, ...this.pair(a, b));
      case 'mul': {
        const { signed } = net;
        return multiply(words, this.extended(a, signed, count), this.extended(b, signed, count));
      }
      case 'eq': {
        const signed = this.isSignExtended(a) || this.isSignExtended(b);
        return [equal(words, this.extended(a, signed), this.extended(b, signed))];
      }
      case 'lt':
        return [
          less(words, this.extended(a, net.signed), this.extended(b, net.signed), net.signed),
        ];
      case 'shl':
        return shift(words, 'shl', this.limbs(a), this.extended(b, false));
      case 'shr': {
        const op = net.signed ? 'shrS' : 'shrU';
        return shift(words, op, this.extended(a, net.signed), this.extended(b, false));
      }
      case 'mux': {
        const [ifTrue, ifFalse] = this.pair(b, c);
        return ifTrue.map((limb, index) => words.mux(this.bit(a), limb, ifFalse[index]!));
      }
      case 'select':
        return this.select(a, net.args.slice(1));
      case 'reduceAnd': {
        const ones = this.constant(BigInt.asUintN(a.width, -1n), a.width);
        return [equal(words, this.extended(a, false), ones)];
      }
      case 'reduceOr':
        return [words.binary('ltU', words.zero, words.fold('or', this.extended(a, false)))];
      case 'reduceXor':
        return [words.popcnt(words.fold('xor', this.extended(a, false)))];
    }
  }

  /** At most 64 bits of a net, from `low` up. */
  private field(net: Net, low: number, width: number, depth: number): Word {
    if (depth > 0 && width < net.width && (net.op === 'slice' || net.op === 'concat')) {
      return this.wiredField(net, low, width, depth - 1);
    }
    const { words } = this;
    const limbs = this.limbs(net);
    const [limb, offset] = [Math.floor(low / 64), low % 64];
    const lower = limbs[limb]!;
    if (offset + width <= 64) {
      return words.binary(this.isSignExtended(net) ? 'shrS' : 'shrU', lower, offset);
    }
    const upper = words.binary('shl', limbs[limb + 1]!, 64 - offset);
    return words.binary('or', words.binary('shrU', lower, offset), upper);
  }

  /** Takes a field from where its bits come from, so that a wide bundle is never put together. */
  private wiredField(net: Net, low: number, width: number, depth: number): Word {
    if (net.op === 'slice') return this.field(net.args[0]!, net.low + low, width, depth);

    const { words } = this;
    const lows = this.lowsOfParts(net);
    let result = words.zero;
    for (let filled = 0, part = firstAtMost(lows, low); filled < width; part--) {
      const source = net.args[part]!;
      const start = low + filled - lows[part]!;
      const taken = Math.min(source.width - start, width - filled);
      let piece = this.field(source, start, taken, depth);
      if (filled + taken < width) piece = words.extend(piece, taken, false);
      result = words.binary('or', result, words.binary('shl', piece, filled));
      filled += taken;
    }
    return result;
  }

  private lowsOfParts(concat: Net): number[] {
    let low = concat.width;
    const lows = this.partLows.get(concat) ?? concat.args.map(({ width }) => (low -= width));
    this.partLows.set(concat, lows);
    return lows;
  }

  private select(indexNet: Net, optionNets: readonly Net[]): Limbs {
    const { words } = this;
    const given = this.extended(indexNet, false);
    const last = words.constant(optionNets.length - 1);
    const index = words.mux(isBelow(words, given, optionNets.length), given[0]!, last);

    return range(limbCount(optionNets[0]!.width)).map((limb) => {
      let options = optionNets.map((option) => this.limbs(option)[limb]!);
      if (options.every(({ op }) => op === 'const')) return words.load(this.table(options), index);
      if (options.length > largestMuxTree) return words.select(index, options);

      for (let level = 0; options.length > 1; level++) {
        const isOdd = words.bit(index, level);
        options = options.flatMap((even, at, all) =>
          at % 2 === 0 ? [words.mux(isOdd, all[at + 1] ?? even, even)] : [],
        );
      }
      return options[0]!;
    });
  }

  private table(constants: readonly Word[]): Cell {
    const key = constants.map(({ id }) => id).join();
    if (!this.tables.has(key)) {
      const width = constants.reduce((most, word) => Math.max(most, word.unsignedBits), 1);
      const slot = this.state.allocate(width, { count: constants.length });
      constants.forEach(({ value }, index) => this.state.write(slot, value!, index));
      this.tables.set(key, cellsOf(slot)[0]!);
    }
    return this.tables.get(key)!;
  }
}

/** The index of the first number that is at most `limit`, in a list that falls to 0. */
function firstAtMost(falling: readonly number[], limit: number): number {
  let [first, last] = [0, falling.length - 1];
  while (first < last) {
    const middle = (first + last) >> 1;
    if (falling[middle]! <= limit) last = middle;
    else first = middle + 1;
  }
  return first;
}

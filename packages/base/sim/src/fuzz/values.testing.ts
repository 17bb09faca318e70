import { range, type Random } from '@ip/common';
import { concat, IntType, mux, select, uint, type Bool, type Int, type UInt } from '@ip/hdl';

const edgeWidths = [0, 1, 1, 7, 8, 9, 16, 31, 32, 33, 63, 64, 65, 127, 128, 129, 200];
const widestValue = 400;

export function randomType(random: Random): IntType {
  const width = random.chance(0.6) ? random.pick(edgeWidths) : random.int(1, 70);
  return new IntType(width, random.chance(0.5));
}

/** The values of one clock domain of one module, and random expressions over them. */
export class Values {
  readonly pool: Int[] = [];

  constructor(private readonly random: Random) {}

  add<T extends Int>(value: T): T {
    if (value.width > 0) this.pool.push(value.width > widestValue ? value.resize(130) : value);
    return value;
  }

  /** Mostly a value that is in use already, and so shared. */
  any(depth = 0): Int {
    const { random, pool } = this;
    if (depth > 0 && random.chance(0.7)) return this.expression(depth - 1);
    if (pool.length > 0 && random.chance(0.92)) return random.pick(pool);
    const type = randomType(random);
    return type.of(random.value(type));
  }

  of<G extends boolean>(type: IntType<G>, depth = 0): Int<G> {
    const { random } = this;
    if (random.chance(0.1)) return type.of(random.value(type));
    const alike = this.pool.filter(({ width }) => width === type.width);
    if (alike.length > 0 && random.chance(0.3)) return random.pick(alike).as(type);

    let value = this.any(depth);
    // Extending alone would leave the high words of wide values dull.
    while (value.width < type.width && random.chance(0.6)) value = concat(value, this.any());
    return value.resize(type).as(type);
  }

  bit(depth = 0): Bool {
    const value = this.any(depth);
    if (value.width === 0) return value.any();
    const index = this.random.chance(0.5) ? 0 : this.random.int(0, value.width - 1);
    return value.bit(index);
  }

  /** A shift amount or an index of at least `bits` bits, often small even if it is wide. */
  private amount(bits: number, depth: number): UInt {
    const { random } = this;
    const low = this.of(uint(bits + random.int(0, 2)), depth);
    if (random.chance(0.8)) return low;
    return concat(this.bit().and(this.bit()), uint(random.pick([1, 30, 70])).zero, low);
  }

  private options(type: IntType, count: number, depth: number): Int[] {
    const { random } = this;
    const isTable = random.chance(0.3);
    return range(count).map(() => (isTable ? type.of(random.value(type)) : this.of(type, depth)));
  }

  expression(depth: number): Int {
    const { random } = this;
    const a = this.any(depth);
    const same = (): Int => this.of(a.type, depth);
    const other = (): Int => this.of(new IntType(randomType(random).width, a.signed), depth);
    const near = (): Int => (random.chance(0.5) ? other() : mux(this.bit(), a, same()));
    const low = random.int(0, a.width);

    const result = random.pick<() => Int | Bool>([
      () => a.add(other()),
      () => a.sub(other()),
      () => a.mul(other()),
      () => a.addWrap(same()),
      () => a.subWrap(same()),
      () => a[random.pick(['and', 'or', 'xor'])](same()),
      () => a[random.pick(['not', 'neg', 'abs', 'toSigned', 'asSigned', 'asUnsigned'])](),
      () => a.not(),
      () => a[random.pick(['eq', 'ne'])](near()),
      () => a[random.pick(['lt', 'le', 'gt', 'ge'])](near()),
      () => a[random.pick(['any', 'all', 'parity'])](),
      () => a[random.pick(['shl', 'shr'])](random.int(0, 70)),
      () => a.shiftLeft(this.amount(random.int(0, 7), depth)),
      () => a.shiftRight(this.amount(random.int(0, 7), depth)),
      () => a[random.pick(['resize', 'saturate'])](randomType(random)),
      () => a.slice(random.int(low - 1, a.width - 1), low),
      () => concat(a, ...range(random.int(1, 3)).map(() => this.any(depth))),
      () => mux(this.bit(depth), a, same()),
      () => this.bit(depth)[random.pick(['and', 'or', 'xor'])](this.bit(depth).not()),
      () => {
        const bits = random.int(1, 4);
        return select(this.amount(bits, depth), this.options(a.type, random.int(1, 2 ** bits), 0));
      },
    ])();
    const value = 'width' in result ? result : result.bits;
    return value.width > widestValue ? value.shr(value.width - 190) : value;
  }
}

import { Random, range } from '@ip/common';
import { bool, defineModule, elaborate, inDomain, input, mux, output, select, uint } from '@ip/hdl';
import type { Builder, Design, DomainPorts, Int, IntType, Reg, Wire } from '@ip/hdl';
import { randomType, Values } from './values.testing.js';

export interface Recipe {
  readonly seed: number;
  /** Leaves out what Verilog would make X or a race: junk, and colliding memory accesses. */
  readonly portable: boolean;
  /** Roughly, the statements in each domain. */
  readonly size: number;
}

/** Fills one domain of one module with random logic. */
class Filler {
  readonly values: Values;
  /** Registers get their updates last, so that they can depend on anything. */
  private readonly registers: Reg<Int>[] = [];
  private count = 0;

  constructor(
    readonly m: Builder,
    private readonly random: Random,
    private readonly recipe: Recipe,
  ) {
    this.values = new Values(random);
  }

  declare(neighbour?: Filler): void {
    const { random, values } = this;
    for (let made = 0; made < this.recipe.size; made++) {
      random.pick<() => unknown>([
        () => values.add(values.expression(random.int(0, 4))),
        () => values.add(this.m.name(this.name(), values.expression(1))),
        () => this.bank(),
        () => this.bank(),
        () => this.wire(),
        () => random.chance(0.4) && this.memory(neighbour),
        () => random.chance(0.3) && this.instance(),
        () => neighbour && this.crossing(neighbour),
      ])();
    }
  }

  update(): void {
    const { random, values } = this;
    const assign = (register: Reg<Int>): void =>
      register.next(values.of(register.type, random.int(0, 2)));
    for (const register of this.registers) {
      this.m.when(random.chance(0.4) || values.bit(), () => assign(register));
    }
    for (let start = 0; start < this.registers.length; start += 2) {
      const some = this.registers.slice(start, start + 4);
      this.conditionally(2, () => some.filter(() => random.chance(0.5)).forEach(assign));
    }
  }

  private name(): string {
    return `n${this.count++}`;
  }

  private conditionally(depth: number, body: () => void): void {
    const { m, random, values } = this;
    const arm = (): void =>
      depth > 1 && random.chance(0.3) ? this.conditionally(depth - 1, body) : body();
    if (random.chance(0.3)) {
      const cases = range(4).filter(() => random.chance(0.6));
      const arms = Object.fromEntries(cases.map((value) => [value, arm]));
      m.switch(values.of(uint(2)), arms, random.chance(0.5) ? arm : undefined);
      return;
    }
    const chain = m.when(values.bit(1), arm);
    if (random.chance(0.3)) chain.elseWhen(values.bit(1), arm);
    if (random.chance(0.3)) chain.otherwise(arm);
  }

  /** The same clock, at times with an enable or with a reset that the design makes itself. */
  private variant(): Builder {
    const { m, random, values } = this;
    let { domain } = m;
    const rare = values.bit().and(values.bit());
    if (random.chance(0.15)) domain = domain.withReset(rare);
    for (let links = 0; links < 3 && random.chance(0.25); links++) {
      // Straight from a register, since in Verilog logic may glitch.
      const reset = domain.clocking.reset && { reset: random.chance(0.3) };
      const trigger = m.in(domain).reg(this.name(), bool, { initial: false, ...reset });
      trigger.next(values.bit().and(rare));
      domain = domain.withReset(trigger, { async: true });
    }
    return m.in(random.chance(0.3) ? domain.withEnable(values.bit(1)) : domain);
  }

  private powerUp(type: IntType): { initial?: bigint } {
    const isKnown = this.recipe.portable || this.random.chance(0.3);
    return isKnown ? { initial: this.random.value(type) } : {};
  }

  private bank(): void {
    const { random, values } = this;
    const m = this.variant();
    const type = randomType(random);
    const bank = range(random.pick([1, 1, 2, 6])).map(() => {
      const reset = m.domain.clocking.reset && random.chance(0.6) && { reset: random.value(type) };
      return m.reg(this.name(), type, { ...this.powerUp(type), ...reset });
    });
    this.registers.push(...bank);
    for (const register of bank) values.add(register);
    if (bank.length > 2) values.add(select<Int>(values.of(uint(3)), bank));
  }

  private wire(): void {
    const { values } = this;
    const wire = this.m.wire(this.name(), randomType(this.random));
    wire.set(values.of(wire.type, 1));
    // Under a condition of its own, a second value in one arm is no second driver.
    this.conditionally(2, () => this.m.when(values.bit(), () => wire.set(values.of(wire.type, 1))));
    values.add(wire);
  }

  private crossing(neighbour: Filler): void {
    const type = randomType(this.random);
    const options = { ...this.powerUp(type), crossing: 'data' } as const;
    this.values.add(this.m.delay(this.name(), neighbour.values.of(type), options));
  }

  private memory(neighbour: Filler | undefined): void {
    const { random } = this;
    const { portable } = this.recipe;
    const type = randomType(random);
    const depth = random.pick([1, 2, 3, 4, 5, 8]);
    const dualClock = neighbour !== undefined && random.chance(0.5);
    const words = range(random.int(0, depth)).map(() => random.value(type));
    const isKnown = portable || random.chance(0.5);
    const memory = this.m.memory(this.name(), {
      type,
      depth,
      dualClock,
      ...(isKnown && { initial: words }),
    });

    const port = ({ m, values }: Filler) => {
      let address = values.of(memory.addressType, 1);
      // Lint rightly objects to a constant address past the end.
      if (address.node.op === 'const' && address.node.value >= depth) address = address.type.zero;
      const enable = (random.chance(0.3) ? bool.of(true) : values.bit()).and(address.le(depth - 1));
      const domain = random.chance(0.2) ? m.domain.withEnable(values.bit()) : m.domain;
      return { address, enable, domain, data: values.of(type, 1), ...this.powerUp(type) };
    };
    const anySide = (): Filler => (dualClock && random.chance(0.5) ? neighbour : this);

    const hasTwoWayPort = random.chance(0.3);
    if (hasTwoWayPort) {
      const access = port(this);
      const word = memory.readWrite({ ...access, write: this.values.bit() });
      // The word is X in Verilog until the port is first used.
      const isLoaded = this.m.in(access.domain).reg(this.name(), bool, { initial: false });
      isLoaded.next(isLoaded.or(access.enable));
      this.values.add(mux(isLoaded, word, 0));
    }
    const writes = portable && hasTwoWayPort ? 0 : random.int(isKnown ? 0 : 1, 2);
    for (let made = 0; made < writes; made++) memory.write(port(portable ? this : anySide()));

    const reader = anySide();
    const isSafe = !portable || reader !== this;
    const duringWrite = isSafe && random.chance(0.5) ? 'unspecified' : 'old';
    reader.values.add(memory.read({ ...port(reader), duringWrite }));
    if (random.chance(0.5)) {
      const { address, enable } = port(this);
      const inside = portable ? mux(enable, address, 0) : address;
      this.values.add(memory.readAsync({ address: inside, enable }));
    }
  }

  private instance(): void {
    const { random, values } = this;
    if (this.recipe.size < 3) return;
    const [x, y, z] = range(3).map(() => randomType(random));
    const recipe = {
      ...this.recipe,
      seed: random.uint32(),
      size: Math.min(this.recipe.size >> 1, 6),
    };
    const child = defineModule({
      name: 'child',
      ports: () => ({ x: input(x), y: input(y), z: output(z) }),
      rtl(m, io) {
        const filler = new Filler(m, new Random(recipe.seed), recipe);
        filler.values.add(io.x);
        filler.values.add(io.y);
        filler.declare();
        filler.update();
        io.z.set(filler.values.of(z, 2));
      },
    });
    for (let copies = random.int(1, 2); copies > 0; copies--) {
      const pins = this.variant().instance(this.name(), child, undefined);
      pins.x.set(values.of(x, 1));
      pins.y.set(values.of(y, 1));
      values.add(pins.z);
    }
  }
}

function randomDomain(random: Random, side: string): DomainPorts {
  const reset = { name: `${side}_reset`, activeLow: random.chance(0.5), async: random.chance(0.5) };
  return { clock: `${side}_clk`, ...(random.chance(0.85) && { reset }) };
}

/** A design with one or two clocks, built through the public API of the HDL. */
export function randomDesign(recipe: Recipe): Design {
  const random = new Random(recipe.seed);
  const sides = random.chance(0.4) ? ['a', 'b'] : ['a'];
  const domains = Object.fromEntries(sides.map((side) => [side, randomDomain(random, side)]));
  const names = (side: string, role: string, count: number): string[] =>
    range(count).map((index) => `${side}_${role}${index}`);
  const inputsOf = (side: string): string[] => names(side, 'in', 6);
  const outputsOf = (side: string): string[] => names(side, 'out', recipe.size);
  const ports = Object.fromEntries(
    sides.flatMap((side) => [
      ...inputsOf(side).map((name) => [name, inDomain(side, input(randomType(random)))]),
      ...outputsOf(side).map((name) => [name, inDomain(side, output(randomType(random)))]),
    ]),
  );

  const top = defineModule({
    name: 'fuzzed',
    domains: () => domains,
    ports: () => ports,
    rtl(m, handles) {
      const io = handles as Record<string, Wire<Int>>;
      const fillers = sides.map((side) => new Filler(m.in(side).scope(side), random, recipe));
      sides.forEach((side, at) =>
        inputsOf(side).forEach((name) => fillers[at].values.add(io[name])),
      );
      fillers.forEach((filler, at) => filler.declare(fillers[1 - at]));
      fillers.forEach((filler) => filler.update());
      sides.forEach((side, at) => {
        const { values } = fillers[at];
        for (const name of outputsOf(side)) io[name].set(values.of(io[name].type, 2));
      });
    },
  });
  return elaborate(top);
}

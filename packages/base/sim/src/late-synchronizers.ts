import { ceilDiv, Random, range } from '@ip/common';
import type { Design, Net, Netlist, NetRegister, Operation } from '@ip/hdl';

/** Adds the logic that makes synchronizers resolve late at random. */
class Lateness {
  readonly nets: Net[];
  readonly added: NetRegister[] = [];
  /** The clock on which each input or register changes, and its value at power-up. */
  private readonly sources = new Map<Net, { clock?: string; initial: bigint | undefined }>();

  constructor(
    netlist: Netlist,
    { top }: Design,
    private readonly random: Random,
  ) {
    this.nets = [...netlist.nets];
    for (const register of netlist.registers) this.sources.set(register.net, register);
    for (const { name, net } of netlist.inputs) {
      const clock = top.ports.find((port) => port.name === name)?.root;
      this.sources.set(net, { ...(clock !== undefined && { clock }), initial: 0n });
    }
  }

  next(register: NetRegister): Net {
    const { crossing, next, asyncReset, clock } = register;
    if (crossing === 'level' || crossing === 'gray') return this.withLateData(next, register);
    if (crossing !== 'reset' || asyncReset === undefined) return next;

    const wasInReset = this.register(1, () => this.constant(0n, 1), {
      clock,
      initial: 0n,
      asyncReset: { active: asyncReset.active, value: 1n },
    });
    const lingers = this.bitwise('and', wasInReset, this.noise(1, clock));
    return this.net({ op: 'mux' }, next.width, [lingers, register.net, next]);
  }

  /** Follows the data, which is only wiring, past the multiplexers of enables and resets. */
  private withLateData(net: Net, register: NetRegister): Net {
    if (net === register.net) return net;
    if (net.op === 'reg' || net.op === 'input') return this.late(net, register.clock);
    if (net.op !== 'mux' && net.op !== 'slice' && net.op !== 'concat') return net;
    const args = net.args.map((arg, index) =>
      net.op === 'mux' && index === 0 ? arg : this.withLateData(arg, register),
    );
    return this.net(net, net.width, args);
  }

  /** A bit may be late if it changed at its source's latest edge, and since `clock` last rose. */
  private late(source: Net, clock: string): Net {
    const { clock: sourceClock = clock, initial } = this.sources.get(source)!;
    let lateBits = this.noise(source.width, clock);
    for (const sampler of new Set([clock, sourceClock])) {
      const before = this.register(source.width, () => source, { clock: sampler, initial });
      lateBits = this.bitwise('and', lateBits, this.bitwise('xor', source, before));
    }
    return this.bitwise('xor', source, lateBits);
  }

  /** New random bits at each edge, from 32-bit xorshift generators. */
  private noise(width: number, clock: string): Net {
    const mix = (value: Net, shift: Operation, amount: bigint): Net =>
      this.bitwise('xor', value, this.net(shift, 32, [value, this.constant(amount, 5)]));
    const scramble = (value: Net): Net =>
      mix(
        mix(mix(value, { op: 'shl' }, 13n), { op: 'shr', signed: false }, 17n),
        { op: 'shl' },
        5n,
      );

    const generators = range(ceilDiv(width, 32)).map(() =>
      this.register(32, scramble, { clock, initial: this.random.bits(32) || 1n }),
    );
    const bits = this.net({ op: 'concat' }, 32 * generators.length, generators);
    return this.net({ op: 'slice', low: 0 }, width, [bits]);
  }

  private register(
    width: number,
    next: (self: Net) => Net,
    details: Pick<NetRegister, 'clock' | 'initial'> & Partial<NetRegister>,
  ): Net {
    const net = this.net({ op: 'reg' }, width, []);
    const plain = { name: `$late${net.id}`, asyncReset: undefined, crossing: undefined };
    this.added.push({ ...plain, net, next: next(net), ...details });
    return net;
  }

  private bitwise(op: 'and' | 'xor', a: Net, b: Net): Net {
    return this.net({ op }, a.width, [a, b]);
  }

  private constant(value: bigint, width: number): Net {
    return this.net({ op: 'const', value, signed: false }, width, []);
  }

  private net(operation: Operation | { op: 'reg' }, width: number, args: readonly Net[]): Net {
    const net = { ...operation, id: this.nets.length, width, args };
    this.nets.push(net);
    return net;
  }
}

/** The same netlist, with synchronizers that are at random one cycle late. */
export function withLateSynchronizers(netlist: Netlist, design: Design, seed: number): Netlist {
  const lateness = new Lateness(netlist, design, new Random(~seed));
  const registers = netlist.registers.map((old) => ({ ...old, next: lateness.next(old) }));
  return { ...netlist, nets: lateness.nets, registers: [...registers, ...lateness.added] };
}

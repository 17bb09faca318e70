import { clog2 } from '@ip/common';
import {
  bool,
  bundle,
  defineModule,
  inDomain,
  input,
  mux,
  output,
  typeOf,
  uint,
  type Bool,
  type Builder,
  type Domain,
  type DomainSpecs,
  type Signal,
  type Type,
  type UInt,
  type Value,
} from '@ip/hdl';
import { checkStyle, ramAttributes, type RamStyle } from './attributes.js';
import { requireCount } from './require.js';

export interface RamWrite<S extends Signal> {
  readonly address: UInt;
  readonly data: S;
  readonly enable: Value<Bool>;
  readonly domain?: Domain;
}

export interface RamRead<S extends Signal> {
  readonly address: UInt;
  readonly enable?: Value<Bool>;
  readonly domain?: Domain;
  /** Given with the address. If it is high on a read that is unspecified, the simulation fails. */
  readonly used?: Bool;
  /** What the port shows from power-up to its first read. On iCE40 it costs a LUT a bit. */
  readonly initial?: Value<S>;
}

export interface SimpleRamOptions<S extends Signal> {
  readonly depth: number;
  readonly write: RamWrite<S>;
  readonly read: NoInfer<RamRead<S>>;
  /** What is read from a word on the clock that writes it. By default `unspecified`. */
  readonly duringWrite?: 'unspecified' | 'old' | 'new';
  /** Contents at power-up, padded with zeros. Without it, junk. */
  readonly initial?: NoInfer<readonly Value<S>[]>;
  readonly style?: RamStyle;
}

interface RamParams {
  readonly type: Type;
  readonly depth: number;
  readonly dualClock: boolean;
  readonly readsOld: boolean;
  readonly initial: readonly unknown[] | undefined;
  readonly initialRead: unknown;
  readonly style: RamStyle;
}

const ramModule = defineModule({
  name: 'ram',
  doc: 'A RAM with one write port and one registered read port.',
  domains: (p: RamParams): DomainSpecs =>
    p.dualClock ? { write: 'inherited', read: 'inherited' } : { read: 'inherited' },
  ports: ({ type, depth, dualClock }: RamParams) => {
    const access = { enable: input(bool), address: input(uint(clog2(depth))) };
    return {
      write: inDomain(dualClock ? 'write' : 'read', bundle({ ...access, data: input(type) })),
      read: inDomain('read', bundle({ ...access, data: output(type) })),
    };
  },
  rtl(m, { write, read }, { type, depth, dualClock, readsOld, initial, initialRead, style }) {
    const attributes = ramAttributes(style, !readsOld);
    const words = m.memory('words', { type, depth, initial, dualClock, attributes });
    words.write(write);
    const duringWrite = readsOld ? 'old' : 'unspecified';
    const { domain } = m.in('read');
    read.data.set(words.read({ ...read, domain, duringWrite, initial: initialRead }));
  },
});

/**
 * One write port and one registered read port, in a module of its own. Returns the word one clock
 * after its address; it holds while `read.enable` is low. Ports on different clocks make it a
 * dual-clock RAM. `new` costs a register and a multiplexer a bit, as does `old` on some devices.
 */
export function simpleRam<S extends Signal>(
  m: Builder,
  name: string,
  options: SimpleRamOptions<S>,
): S {
  const { depth, write, read, initial, duringWrite = 'unspecified', style = 'auto' } = options;
  const { domain: writeDomain = m.domain } = write;
  const { domain: readDomain = m.domain } = read;
  const type = typeOf(write.data);
  const dualClock = !writeDomain.sharesClockWith(readDomain);
  requireCount(`RAM ${name}: depth`, depth, 1);
  checkStyle(`RAM ${name}`, style);
  if (dualClock && (duringWrite !== 'unspecified' || read.used !== undefined)) {
    throw new RangeError(`RAM ${name} has two clocks, so it cannot take duringWrite or read.used`);
  }
  if (type.width === 0) return type.zero;

  // Each domain's enable joins its port's, since two ports on one clock must share a clock pin.
  const writing = writeDomain.enabled.and(write.enable);
  const reading = readDomain.enabled.and(read.enable ?? true);
  const readsOld = duringWrite === 'old';
  const ram = m.instance(
    name,
    ramModule,
    { type, depth, dualClock, readsOld, initial, initialRead: read.initial, style },
    { read: readDomain.withoutEnable(), ...(dualClock && { write: writeDomain.withoutEnable() }) },
  );
  ram.write.enable.set(writing);
  ram.write.address.set(write.address);
  ram.write.data.set(write.data);
  ram.read.enable.set(reading);
  ram.read.address.set(read.address);
  const word = ram.read.data.as(type);
  if (dualClock || readsOld) return word;

  const collides = writing.and(write.address.eq(read.address));
  const reader = m.in(readDomain.withEnable(reading)).scope(name);
  if (duringWrite === 'new') {
    const powerUp = read.initial === undefined ? undefined : false;
    const collided = reader.delay('collided', collides, { initial: powerUp });
    return reader.name('word', mux(collided, reader.delay('bypass', write.data), word));
  }
  if (read.used !== undefined) {
    reader.assert(collides.and(read.used).not(), `${name} reads a word while it is written`);
  }
  return word;
}

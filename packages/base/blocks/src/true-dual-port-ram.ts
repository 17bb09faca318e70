import { clog2 } from '@ip/common';
import {
  bool,
  bundle,
  defineModule,
  inDomain,
  input,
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
import { checkStyle, trueDualPortAttributes, type RamStyle } from './attributes.js';
import { requireCount } from './require.js';

export interface RamPort<S extends Signal> {
  readonly address: UInt;
  readonly data: S;
  readonly write: Value<Bool>;
  /** While it is low, the port neither reads nor writes. */
  readonly enable?: Value<Bool>;
  readonly domain?: Domain;
}

export interface TrueDualPortRamOptions<S extends Signal> {
  readonly depth: number;
  readonly a: RamPort<S>;
  readonly b: RamPort<S>;
  readonly initial?: NoInfer<readonly Value<S>[]>;
  readonly style?: 'auto' | 'block' | 'large';
}

interface Params {
  readonly type: Type;
  readonly depth: number;
  readonly dualClock: boolean;
  readonly initial: readonly unknown[] | undefined;
  readonly style: RamStyle;
}

const ramModule = defineModule({
  name: 'true_dual_port_ram',
  doc: 'A RAM with two ports that each read and write.',
  domains: (p: Params): DomainSpecs =>
    p.dualClock ? { a: 'inherited', b: 'inherited' } : { a: 'inherited' },
  ports: ({ type, depth, dualClock }: Params) => {
    const port = bundle({
      enable: input(bool),
      write: input(bool),
      address: input(uint(clog2(depth))),
      data: input(type),
      word: output(type),
    });
    return { a: port, b: inDomain(dualClock ? 'b' : 'a', port) };
  },
  rtl(m, { a, b }, { type, depth, dualClock, initial, style }) {
    const attributes = trueDualPortAttributes(style);
    const words = m.memory('words', { type, depth, initial, dualClock, attributes });
    a.word.set(words.readWrite(a));
    b.word.set(words.readWrite({ ...b, domain: m.in(dualClock ? 'b' : 'a').domain }));
    if (dualClock) return;
    const bothWrite = a.enable.and(a.write).and(b.enable).and(b.write);
    m.assert(bothWrite.and(a.address.eq(b.address)).not(), 'both ports write the same word');
  },
});

/**
 * Two ports that each read and write, on one clock or two. Each gives its word one clock after its
 * address: the new word if it writes, and an unspecified one if the other port does. They must not
 * write one word together. iCE40 has no such RAM.
 */
export function trueDualPortRam<S extends Signal>(
  m: Builder,
  name: string,
  { depth, a, b, initial, style = 'auto' }: TrueDualPortRamOptions<S>,
): { a: S; b: S } {
  requireCount(`RAM ${name}: depth`, depth, 1);
  checkStyle(`RAM ${name}`, style, ['auto', 'block', 'large']);
  const type = typeOf(a.data);
  const [domainA, domainB] = [a.domain ?? m.domain, b.domain ?? m.domain];
  const dualClock = !domainA.sharesClockWith(domainB);
  const ram = m.instance(
    name,
    ramModule,
    { type, depth, dualClock, initial, style },
    { a: domainA.withoutEnable(), ...(dualClock && { b: domainB.withoutEnable() }) },
  );

  const connect = (pins: typeof ram.a, port: RamPort<S>, domain: Domain): S => {
    pins.enable.set(domain.enabled.and(port.enable ?? true));
    pins.write.set(port.write);
    pins.address.set(port.address);
    pins.data.set(port.data);
    return pins.word.as(type);
  };
  return { a: connect(ram.a, a, domainA), b: connect(ram.b, b, domainB) };
}

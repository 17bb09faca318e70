import { clog2 } from '@ip/common';
import {
  bool,
  bundle,
  defineModule,
  input,
  output,
  typeOf,
  uint,
  type Builder,
  type Signal,
  type Type,
  type UInt,
  type Value,
} from '@ip/hdl';
import { checkStyle, ramAttributes, type RamStyle } from './attributes.js';
import type { RamWrite } from './ram.js';
import { requireCount } from './require.js';

export interface LutRamOptions<S extends Signal> {
  readonly depth: number;
  readonly write: RamWrite<S>;
  readonly read: { readonly address: UInt };
  readonly initial?: NoInfer<readonly Value<S>[]>;
  /** By default `distributed`. */
  readonly style?: 'distributed' | 'registers';
}

interface Params {
  readonly type: Type;
  readonly depth: number;
  readonly initial: readonly unknown[] | undefined;
  readonly style: RamStyle;
}

const ramModule = defineModule({
  name: 'lut_ram',
  doc: 'A RAM with a clocked write and an unclocked read.',
  ports: ({ type, depth }: Params) => {
    const address = input(uint(clog2(depth)));
    return {
      write: bundle({ enable: input(bool), address, data: input(type) }),
      read: bundle({ address, data: output(type) }),
    };
  },
  rtl(m, { write, read }, { type, depth, initial, style }) {
    const attributes = ramAttributes(style, false);
    const words = m.memory('words', { type, depth, initial, attributes });
    words.write(write);
    read.data.set(words.readAsync(read));
  },
});

/**
 * A small RAM that gives its word with no clock, and a written word right after the edge. On a
 * device with no LUT RAM, such as iCE40, it costs a flip-flop a bit.
 */
export function lutRam<S extends Signal>(m: Builder, name: string, options: LutRamOptions<S>): S {
  const { depth, write, read, initial, style = 'distributed' } = options;
  requireCount(`RAM ${name}: depth`, depth, 1);
  checkStyle(`RAM ${name}`, style, ['distributed', 'registers']);
  const type = typeOf(write.data);
  const writer = m.in(write.domain ?? m.domain);
  const ram = writer.instance(name, ramModule, { type, depth, initial, style });
  ram.write.enable.set(write.enable);
  ram.write.address.set(write.address);
  ram.write.data.set(write.data);
  ram.read.address.set(read.address);
  return ram.read.data.as(type);
}

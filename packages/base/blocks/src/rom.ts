import { clog2 } from '@ip/common';
import {
  bool,
  defineModule,
  input,
  output,
  uint,
  type Bool,
  type Builder,
  type Signal,
  type Type,
  type UInt,
  type Value,
} from '@ip/hdl';
import { checkStyle, romAttributes, type RamStyle } from './attributes.js';
import { requireCount } from './require.js';

export interface RomOptions<S extends Signal> {
  readonly type: Type<S>;
  readonly words: NoInfer<readonly Value<S>[]>;
  readonly address: UInt;
  readonly enable?: Value<Bool>;
  readonly style?: RamStyle;
}

interface RomParams {
  readonly type: Type;
  readonly words: readonly unknown[];
  readonly style: RamStyle;
}

const romModule = defineModule({
  name: 'rom',
  doc: 'A table with a registered read port.',
  ports: ({ type, words }: RomParams) => ({
    enable: input(bool),
    address: input(uint(clog2(words.length))),
    data: output(type),
  }),
  rtl(m, { enable, address, data }, { type, words, style }) {
    const attributes = romAttributes(style);
    const table = m.memory('words', { type, depth: words.length, initial: words, attributes });
    data.set(table.read({ address, enable }));
  },
});

/** A table, in a module of its own. The word follows its address by one enabled clock. */
export function rom<S extends Signal>(m: Builder, name: string, options: RomOptions<S>): S {
  const { type, words, address, enable = true, style = 'auto' } = options;
  requireCount(`ROM ${name}: the number of words`, words.length, 1);
  checkStyle(`ROM ${name}`, style);
  if (type.width === 0) return type.zero;

  const table = m.in(m.domain.withoutEnable()).instance(name, romModule, { type, words, style });
  table.enable.set(m.domain.enabled.and(enable));
  table.address.set(address);
  return table.data.as(type);
}

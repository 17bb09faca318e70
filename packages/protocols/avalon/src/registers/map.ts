import { clog2, quoted, range, suggestion } from '@ip/common';
import { IntType, legalName } from '@ip/hdl';
import { requireWhole, requireWith } from '../require.js';
import { fitted, valueAt, type Whole } from '../values.js';

export const accessKinds = [
  'readWrite',
  'readOnly',
  'writeOnly',
  'writeOneToClear',
  'pulse',
  'constant',
] as const;

export type Access = (typeof accessKinds)[number];

export interface FieldSpec {
  /** Its lowest bit. By default 0. */
  readonly offset?: number;
  /** Without a width it is one bit, and its signal is a `Bool`. */
  readonly width?: number;
  readonly signed?: boolean;
  readonly access: Access;
  /** Its value after reset, or for good if it is `constant`. In an array, one for all or a list. */
  readonly reset?: Whole | readonly Whole[];
  readonly doc: string;
}

export interface RegisterSpec {
  /** Its address in words. */
  readonly offset: number;
  /** Makes it an array of this many registers. */
  readonly count?: number;
  /** Words from one register of the array to the next. By default 1. */
  readonly stride?: number;
  readonly doc: string;
  readonly fields: Readonly<Record<string, FieldSpec>>;
}

export type RegisterSpecs = Readonly<Record<string, RegisterSpec>>;

export interface RegisterMapSpec<R extends RegisterSpecs> {
  readonly name: string;
  readonly dataWidth: number;
  readonly registers: R;
}

export interface FieldLayout extends Required<Omit<FieldSpec, 'reset'>> {
  readonly name: string;
  /** For each register of the array, or the only one. Empty if the field is `readOnly`. */
  readonly resets: readonly bigint[];
}

export interface RegisterLayout extends Required<Omit<RegisterSpec, 'fields'>> {
  readonly name: string;
  readonly isArray: boolean;
  /** From the lowest bit up. */
  readonly fields: readonly FieldLayout[];
}

/** A checked map. It is plain data, for headers and docs as much as for the slave's logic. */
export interface RegisterMap<R extends RegisterSpecs = RegisterSpecs> extends RegisterMapSpec<R> {
  /** The registers with every default filled in, from the lowest address up. */
  readonly layout: readonly RegisterLayout[];
  /** The bits of a word address that reaches every register. */
  readonly addressWidth: number;
}

const maxRegisters = 4096;
const maxOffset = 2 ** 32 - 1;
const strobeNames = ['isAddressed', 'isRead', 'isWritten'];

/** Names go into Verilog, C and SVD, where `rxLevel` and `rx_level` would come out alike. */
function checkNames(what: string, names: readonly string[]): void {
  const seen = new Map<string, string>();
  for (const name of names) {
    if (!/^[A-Za-z]\w{0,63}$/.test(name)) {
      const rule = 'use up to 64 letters, digits and _, with a letter first';
      throw new RangeError(`${what}: ${quoted(name)} is no name; ${rule}`);
    }
    const twin = seen.get(legalName(name));
    if (twin !== undefined) throw new RangeError(`${what}: the name ${name} clashes with ${twin}`);
    seen.set(legalName(name), name);
  }
}

function fieldLayout(
  register: { what: string; count: number; dataWidth: number },
  name: string,
  spec: FieldSpec,
): FieldLayout {
  const { offset = 0, width = 1, signed = false, access, reset = 0, doc } = spec;
  const { count, dataWidth } = register;
  const what = `${register.what}.${name}`;
  if (!accessKinds.includes(access)) {
    throw new RangeError(`${what} has the access ${access}; ${suggestion(access, accessKinds)}`);
  }
  requireWhole(`${what}: offset`, offset, 0, dataWidth - 1);
  requireWhole(`${what}: width`, width, 1, dataWidth - offset);
  requireWith(`${what}: signed`, signed, 'a width', spec.width !== undefined);
  const holdsValue = access !== 'readOnly' && access !== 'pulse';
  requireWith(
    `${what}: reset`,
    spec.reset !== undefined,
    `an access other than ${access}`,
    holdsValue,
  );
  if (typeof reset === 'object' && reset.length !== count) {
    throw new RangeError(`${what}: reset has ${reset.length} values for ${count}`);
  }

  const resets = range(access === 'readOnly' ? 0 : count).map((index) =>
    fitted(`${what}: reset`, valueAt(reset, index), new IntType(width, signed)),
  );
  return { name, offset, width, signed, access, resets, doc };
}

function registerLayout(
  map: RegisterMapSpec<RegisterSpecs>,
  name: string,
  spec: RegisterSpec,
): RegisterLayout {
  const { offset, count = 1, stride = 1, doc } = spec;
  const what = `register ${map.name}.${name}`;
  const isArray = spec.count !== undefined;
  requireWhole(`${what}: count`, count, 1, maxRegisters);
  requireWhole(`${what}: stride`, stride, 1, maxOffset);
  requireWhole(`${what}: offset`, offset, 0, maxOffset - (count - 1) * stride);
  requireWith(`${what}: stride`, spec.stride !== undefined, 'a count', isArray);
  checkNames(what, [...strobeNames, ...Object.keys(spec.fields)]);

  const fields = Object.entries(spec.fields)
    .map(([key, field]) => fieldLayout({ what, count, dataWidth: map.dataWidth }, key, field))
    .sort((a, b) => a.offset - b.offset);
  fields.slice(1).forEach((field, index) => {
    const below = fields[index]!;
    if (field.offset >= below.offset + below.width) return;
    throw new RangeError(`${what}: ${below.name} and ${field.name} share bit ${field.offset}`);
  });
  return { name, offset, count, stride, isArray, doc, fields };
}

/** Refuses registers that share a word, and returns the highest word in use. */
function checkWords(name: string, layout: readonly RegisterLayout[]): number {
  const total = layout.reduce((sum, { count }) => sum + count, 0);
  requireWhole(`register map ${name}: the number of registers`, total, 1, maxRegisters);
  const owners = new Map<number, string>();
  for (const register of layout) {
    for (const index of range(register.count)) {
      const word = register.offset + index * register.stride;
      const label = register.isArray ? `${register.name}[${index}]` : register.name;
      const owner = owners.get(word);
      if (owner !== undefined) {
        throw new RangeError(`register map ${name}: ${owner} and ${label} share word ${word}`);
      }
      owners.set(word, label);
    }
  }
  return Math.max(...owners.keys());
}

/** Checks a map's names, widths and reset values, and that nothing in it overlaps. */
export function defineRegisterMap<const R extends RegisterSpecs>(
  spec: RegisterMapSpec<R>,
): RegisterMap<R> {
  checkNames('a register map', [spec.name]);
  checkNames(`register map ${spec.name}`, Object.keys(spec.registers));
  requireWhole(`register map ${spec.name}: dataWidth`, spec.dataWidth, 1, 1024);
  const layout = Object.entries(spec.registers)
    .map(([name, register]) => registerLayout(spec, name, register))
    .sort((a, b) => a.offset - b.offset);
  return { ...spec, layout, addressWidth: clog2(checkWords(spec.name, layout) + 1) };
}

/** The word address of a register, or of one of an array. */
export function registerOffset<R extends RegisterSpecs>(
  map: RegisterMap<R>,
  name: keyof R & string,
  index = 0,
): number {
  const register = map.layout.find((candidate) => candidate.name === name);
  if (register === undefined) {
    const hint = suggestion(name, Object.keys(map.registers));
    throw new RangeError(`register map ${map.name} has no ${name}; ${hint}`);
  }
  requireWhole(`register ${map.name}.${name}: the index`, index, 0, register.count - 1);
  return register.offset + index * register.stride;
}

// A module's ports as plain lines, whatever handles its own description gives them.
import { domainSpecsOf, IntType, pack, portsOf, StructType, uint, VecType } from '@ip/hdl';
import type { Membership, ModuleDefinition, PortDeclarer, PortSpec, PortSpecs } from '@ip/hdl';
import type { Signal, Type, UInt, Wire } from '@ip/hdl';

export interface Line {
  readonly name: string;
  readonly type: Type;
  readonly isInput: boolean;
  /** Null for an asynchronous input. */
  readonly domain: string | null;
  readonly member: Membership | undefined;
}

/** A run of a line's bits with one meaning. */
export interface Piece {
  readonly name: string;
  readonly line: Line;
  readonly low: number;
  readonly width: number;
  readonly signed: boolean;
  /** Undefined for a plain pin. */
  readonly role: string | undefined;
  readonly delay: number;
}

/** A module with no clock gets this domain from its wrapper. */
export const onlyDomain = 'main';

export function linesOf(module: ModuleDefinition): Line[] {
  const [firstDomain = onlyDomain] = Object.keys(domainSpecsOf(module, undefined));
  const lines: Line[] = [];
  const watched = (spec: PortSpec): PortSpec => ({
    ...spec,
    inside(ports, key) {
      const { domain = firstDomain } = spec;
      const note = (isInput: boolean, name: string, type: Type, member?: Membership): void => {
        if (type.width > 0) lines.push({ name, type, isInput, domain, member });
      };
      const watching: PortDeclarer = {
        builder: () => ports.builder(),
        incoming(name, type, member) {
          note(true, name, type, member);
          return ports.incoming(name, type, member);
        },
        outgoing(name, type, member) {
          note(false, name, type, member);
          return ports.outgoing(name, type, member);
        },
      };
      return spec.inside(watching, key);
    },
  });
  portsOf({ ...module, ports: () => mapSpecs(module.ports(), watched) }, undefined);
  return lines;
}

export function mapSpecs(specs: PortSpecs, change: (spec: PortSpec) => PortSpec): PortSpecs {
  return Object.fromEntries(
    Object.entries(specs).map(([key, spec]) => [key, spec && change(spec)]),
  );
}

export function wholeLine(line: Line): Piece {
  const { name, type, member } = line;
  const [{ signed }] = leavesOf(name, type, false) as [Leaf];
  const { role, delay = 0 } = member ?? {};
  return { name, line, low: 0, width: type.width, signed, role, delay };
}

type Leaf = Pick<Piece, 'name' | 'width' | 'signed'> & Partial<Pick<Piece, 'role' | 'delay'>>;

function leavesOf(name: string, type: Type, splits = true): Leaf[] {
  let inner: (readonly [string, Type])[] = [];
  if (splits && type instanceof StructType) {
    const fields = type.entries.filter(([, field]) => field.width > 0);
    inner = fields.map(([key, field]) => [fields.length > 1 ? `${name}.${key}` : name, field]);
  } else if (splits && type instanceof VecType) {
    const item = type.item as Type;
    const itemName = (index: number): string => (type.length > 1 ? `${name}.${index}` : name);
    inner = Array.from({ length: type.length }, (_, index) => [itemName(index), item]);
  }
  if (inner.length > 0) return inner.flatMap(([path, part]) => leavesOf(path, part));
  return [{ name, width: type.width, signed: type instanceof IntType && type.signed === true }];
}

/** The numbers on a line, from its low end: its declared parts, or else those of its type. */
export function piecesOf(line: Line, symbols = 1): Piece[] {
  const whole = wholeLine(line);
  let leaves = leavesOf(line.name, line.type, whole.role === 'data');
  if (line.member?.parts !== undefined) {
    leaves = line.member.parts.map((part) => ({ signed: false, role: undefined, ...part }));
  } else if (symbols > 1) {
    const signed = leaves.length === symbols && leaves.every((leaf) => leaf.signed);
    const symbol = { width: whole.width / symbols, signed };
    leaves = Array.from({ length: symbols }, (_, at) => ({
      ...symbol,
      name: `${line.name}.${at}`,
    }));
  }

  let low = 0;
  const pieces = leaves.map((leaf) => ({
    ...whole,
    ...leaf,
    low: (low += leaf.width) - leaf.width,
  }));
  if (low !== whole.width) {
    throw new RangeError(`the parts of ${line.name} have ${low} bits, but it has ${whole.width}`);
  }
  return pieces.filter(({ width }) => width > 0);
}

/** One side of a set of lines, read and written piece by piece. */
export class Pins {
  private readonly written = new Map<Line, { low: number; value: UInt }[]>();

  /** `signals` has a wire for each line that this side drives. */
  constructor(private readonly signals: ReadonlyMap<string, Signal>) {}

  read({ line, low, width }: Piece): UInt {
    return this.signals.get(line.name)!.bits.slice(low + width - 1, low);
  }

  write({ line, low, width }: Piece, value: Signal): void {
    const parts = this.written.get(line) ?? [];
    parts.push({ low, value: uint(width).of(value.bits) });
    this.written.set(line, parts);
  }

  /** Drives each line from its pieces. */
  finish(): void {
    for (const [{ name, type }, parts] of this.written) {
      const values = parts.sort((a, b) => a.low - b.low).map(({ value }) => value);
      (this.signals.get(name) as Wire<Signal>).set(pack(values).as(type));
    }
  }
}

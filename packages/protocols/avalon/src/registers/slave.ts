import { range } from '@ip/common';
import { bool, IntType, mux, pack, reduceTree, uint } from '@ip/hdl';
import type { Bool, Builder, Signal, Type, UInt, Value } from '@ip/hdl';
import { answer } from '../mapped/adapters.js';
import { byLane } from '../mapped/lanes.js';
import type { AvalonSlave } from '../mapped/ports.js';
import { requireWith } from '../require.js';
import type { FieldLayout, RegisterLayout, RegisterMap, RegisterSpecs } from './map.js';
import type { MapSignals } from './signals.js';

interface FieldPlace {
  readonly port: AvalonSlave;
  readonly type: Type;
  readonly reset: bigint;
  readonly isWritten: Bool;
}

/** The field as the core sees it. */
function buildField(m: Builder, field: FieldLayout, place: FieldPlace): Signal {
  const { name, offset: low, width } = field;
  const { port, type, isWritten } = place;
  const bits = uint(width);
  const reset = bits.of(bits.wrap(place.reset)).as(type);
  if (field.access === 'constant') return reset;
  if (field.access === 'readOnly') return m.wire(name, type);

  const fresh = port.command.writeData.slice(low + width - 1, low);
  const writtenOver = (old: UInt): UInt =>
    byLane(port, port.command.byteEnable, { fresh, old, low });
  const ones = mux(isWritten, writtenOver(bits.zero), 0);
  const value = m.reg(name, type, { reset });
  switch (field.access) {
    case 'pulse':
      value.next(ones.as(type));
      return value;
    case 'writeOneToClear': {
      const raised = m.wire(`${name}_raised`, type);
      value.next(value.bits.and(ones.not()).or(raised.bits).as(type));
      return Object.assign(value, { raised });
    }
    default:
      m.when(isWritten, () => value.next(writtenOver(value.bits).as(type)));
      return value;
  }
}

function buildRegister(
  m: Builder,
  map: RegisterMap,
  port: AvalonSlave,
  { register, index }: { register: RegisterLayout; index: number },
): { signals: Record<string, Signal>; readData: UInt } {
  const scope = m.scope(register.isArray ? `${register.name}${index}` : register.name);
  const word = register.offset + index * register.stride;
  const { isAddressed } = scope.named({ isAddressed: port.wordAddress.eq(word) });
  const isWritten = isAddressed.and(port.writes);
  const signals: Record<string, Signal> = {
    isAddressed,
    isWritten,
    isRead: isAddressed.and(port.reads),
  };

  const parts: Signal[] = [];
  let filled = 0;
  for (const field of register.fields) {
    const isFlag = map.registers[register.name]!.fields[field.name]!.width === undefined;
    const type = isFlag ? bool : new IntType(field.width, field.signed);
    const reset = field.resets[index] ?? 0n;
    const signal = buildField(scope, field, { port, type, reset, isWritten });
    signals[field.name] = signal;
    if (field.access === 'writeOnly' || field.access === 'pulse') continue;
    parts.push(uint(field.offset - filled).zero, signal);
    filled = field.offset + field.width;
  }
  return { signals, readData: mux(isAddressed, pack(parts).extend(map.dataWidth), 0) };
}

/**
 * Builds a map's registers behind a port of any timing without bursts. Unused words and bits read
 * as 0 and ignore writes. `wait` holds commands up, and needs a `waitrequest` port.
 */
export function serveRegisters<R extends RegisterSpecs>(
  m: Builder,
  name: string,
  port: AvalonSlave,
  map: RegisterMap<R>,
  { wait }: { readonly wait?: Value<Bool> } = {},
): MapSignals<R> {
  const needs = (what: string, has: boolean): void =>
    requireWith(`register map ${map.name}`, true, `a port with ${what}`, has);
  needs(`${map.dataWidth} data bits`, port.options.dataWidth === map.dataWidth);
  needs(`${map.addressWidth} bits of word address`, port.wordAddress.width >= map.addressWidth);

  const words: UInt[] = [];
  const entries = map.layout.map((register) => {
    const items = range(register.count).map((index) => {
      const { signals, readData } = buildRegister(m.scope(name), map, port, { register, index });
      words.push(readData);
      return signals;
    });
    return [register.name, register.isArray ? items : items[0]];
  });
  const readData = reduceTree(words, (a, b) => a.or(b));
  answer(m, name, port, { readData, wait });
  return Object.fromEntries(entries) as MapSignals<R>;
}

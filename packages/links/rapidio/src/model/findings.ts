import { controlNames, describeControl, isCancel, type Control, type Unit } from './controls.js';
import type { Ending, LinkEvent } from './deframer.js';
import { ackIdOf, ftypeOf, hasGoodCrc, hasGoodEarlyCrc, priorityOf } from './packet.js';
import { wireLengths, type Format } from './packet.js';
import { delimiterFor } from './serial/symbols.js';

/** Something seen on a line, with a line of text about it. */
export type Finding = { readonly text: string } & (
  | { readonly kind: 'packet'; readonly data: Uint8Array; readonly ending: Ending }
  | { readonly kind: 'symbol'; readonly control: Control }
  /** What the line does between packets and symbols, such as training. */
  | { readonly kind: 'line' }
  | { readonly kind: 'violation' }
);

export const lineState = (text: string): Finding => ({ kind: 'line', text });

export function violations(...rules: (string | undefined)[]): Finding[] {
  return rules.filter((text) => text !== undefined).map((text) => ({ kind: 'violation', text }));
}

export function traceLine({ kind, text }: Finding): string {
  return kind === 'violation' ? `ERROR: ${text}` : text;
}

export function packetProblem(data: Uint8Array, ending: Ending): string | undefined {
  if (ending === 'overlong') return `a packet of over ${wireLengths.max} bytes`;
  if (ending !== 'end') return undefined;
  if (data.length < wireLengths.min) return `a packet of under ${wireLengths.min} bytes`;
  if (!hasGoodCrc(data)) return 'a bad CRC';
  return hasGoodEarlyCrc(data) ? undefined : 'a bad early CRC';
}

function describePacket(format: Format, data: Uint8Array, ending: Ending): string {
  const fate = isCancel(ending) ? `, cancelled by ${controlNames[ending]}` : '';
  if (data.length === 0) return `empty packet${fate}`;
  const fields = `priority ${priorityOf(data)}, ftype ${ftypeOf(data)}, ${data.length} bytes`;
  return `packet ${ackIdOf(format, data)}: ${fields}${fate}`;
}

/** An event, and the rules that it breaks on its own. */
export function findingsOf(format: Format, event: LinkEvent): Finding[] {
  switch (event.kind) {
    case 'error':
      return violations(event.text);
    case 'header': {
      const reservedBit = format === 'serial' ? 0x04 : 0x08;
      return (event.data[0]! & reservedBit) === 0 ? [] : violations('a reserved bit is set');
    }
    case 'packet': {
      const { data, ending } = event;
      const text = describePacket(format, data, ending);
      return [{ ...event, text }, ...violations(packetProblem(data, ending))];
    }
    case 'control': {
      const { control } = event;
      if (control.kind === 'reserved') return violations('a reserved symbol');
      return [{ kind: 'symbol', control, text: describeControl(control) }];
    }
  }
}

/** A request may come with either delimiter, unless it cancels a packet. */
export function delimiterProblem(unit: Unit, events: readonly LinkEvent[]): string | undefined {
  if (unit.kind !== 'symbol' || unit.delimiter === undefined) return undefined;
  if (unit.delimiter === delimiterFor(unit.bits)) return undefined;
  const last = events.at(-1);
  if (last?.kind !== 'control') return undefined;
  const isRequest = isCancel(last.control.kind) && last.control.kind !== 'stomp';
  const cancelsPacket = events.some(({ kind }) => kind === 'packet');
  return isRequest && !cancelsPacket ? undefined : `/${unit.delimiter}/ is the wrong delimiter`;
}

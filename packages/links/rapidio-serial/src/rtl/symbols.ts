// Control symbols, between the link layer's form and their 24 bits.
import { anyOf, bool, concat, mux, uint, type Bool, type UInt } from '@ip/hdl';
import { crc5, crcStart, crcStep } from '@ip/line-coding';
import { causes, commandKind, firstOf, linkSymbol, portStates } from '@ip/rapidio';
import { replyKind, requests, type LinkSymbol } from '@ip/rapidio';

const stype0 = { accepted: 0, retry: 1, notAccepted: 2, none: 4, response: 6 } as const;
const stype1 = {
  start: 0,
  stomp: 1,
  end: 2,
  restart: 3,
  request: 4,
  multicast: 5,
  none: 7,
} as const;
/** As `buf_status` it asks for flow control by retry, and as a cause it is the general one. */
const allOnes = 31;
const statusOk = 16;

const entriesOf = <K extends string>(codes: Record<K, number>): [K, number][] =>
  Object.entries<number>(codes) as [K, number][];

const crcOf = (fields: UInt): UInt => crcStep(crc5, crcStart(crc5), fields.shl(1));

export function encodeSymbol({ reply, ackId, detail, command, request }: LinkSymbol): UInt {
  const first = entriesOf(stype0).map(([name, code]) => ({
    valid: reply.eq(name),
    payload: uint(3).of(code),
  }));
  const second = entriesOf(stype1).map(([name, code]) => ({
    valid: command.eq(name),
    payload: uint(3).of(code),
  }));
  const status = mux(detail.eq(portStates.ok), statusOk, detail.extend(5));
  const hasCause = reply.eq('notAccepted').and(detail.ne(causes.general));
  const parameter1 = mux(reply.eq('response'), status, mux(hasCause, detail.extend(5), allOnes));
  const fields = concat(firstOf(first), ackId, parameter1, firstOf(second), request);
  return concat(fields, crcOf(fields));
}

/** A reserved half comes out as `none`. */
export function decodeSymbol(bits: UInt): { symbol: LinkSymbol; isGood: Bool; isStatus: Bool } {
  const [first, ackId, parameter1] = [bits.slice(23, 21), bits.slice(20, 16), bits.slice(15, 11)];
  const [second, request] = [bits.slice(10, 8), bits.slice(7, 5)];
  const isRequest = request.eq(requests.reset).or(request.eq(requests.inputStatus));
  const otherwise = bool.of(true);
  const reply = firstOf([
    ...entriesOf(stype0).map(([name, code]) => ({
      valid: first.eq(code),
      payload: replyKind.of(name),
    })),
    { valid: otherwise, payload: replyKind.of('none') },
  ]);
  const command = firstOf([
    ...entriesOf(stype1).map(([name, code]) => ({
      valid: second.eq(code).and(name === 'request' ? isRequest : request.eq(0)),
      payload: commandKind.of(name),
    })),
    { valid: otherwise, payload: commandKind.of('none') },
  ]);
  const { error, retryStopped, errorStopped } = portStates;
  const isKnown = anyOf([error, retryStopped, errorStopped].map((code) => parameter1.eq(code)));
  const detail = mux(isKnown, parameter1.truncate(3), portStates.ok);
  return {
    symbol: linkSymbol.of({ reply, ackId, detail, command, request }),
    isGood: crcOf(bits.shr(5)).eq(bits.truncate(5)),
    isStatus: first.eq(stype0.none),
  };
}

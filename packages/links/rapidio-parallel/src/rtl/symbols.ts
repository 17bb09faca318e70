// Control symbols: 16 bits, which their inverse follows on the line.
import { allOf, anyOf, concat, mux, uint, type Bool, type UInt } from '@ip/hdl';
import { firstOf, linkSymbol, portStates, requests, type LinkSymbol } from '@ip/rapidio';

const stypes = { accepted: 0, retry: 1, notAccepted: 2, control: 4, request: 5, response: 6 };
const controls = { idle: 0, stomp: 1, end: 2, restart: 3, throttle: 4, multicast: 5 };
const sendTraining = 0;
const controlByRetry = 15;

const [three, four] = [uint(3), uint(4)];

const bitsOf = (a: UInt, b: UInt, stype: UInt): UInt =>
  concat(uint(1).of(1), a, uint(5).zero, b, stype);

const constant = (a: number, stype: number): UInt =>
  bitsOf(three.of(a), four.of(controlByRetry), three.of(stype));

export const idleSymbol = (): UInt => constant(controls.idle, stypes.control);
export const sendTrainingSymbol = (): UInt => constant(sendTraining, stypes.request);

/** The 16 bits of a symbol, and what they say. */
export class SymbolFields {
  readonly a: UInt;
  readonly b: UInt;
  private readonly stype: UInt;

  constructor(readonly bits: UInt) {
    this.a = bits.slice(14, 12);
    this.b = bits.slice(6, 3);
    this.stype = bits.truncate(3);
  }

  is(stype: keyof typeof stypes): Bool {
    return this.stype.eq(stypes[stype]);
  }

  isControl(control: keyof typeof controls): Bool {
    return this.is('control').and(this.a.eq(controls[control]));
  }

  get asksForTraining(): Bool {
    return this.is('request').and(this.a.eq(sendTraining));
  }

  get endsPacket(): Bool {
    const ends = (['stomp', 'end', 'restart'] as const).map((control) => this.isControl(control));
    return anyOf([...ends, this.is('request')]);
  }

  /** Reserved encodings, idles and throttles mean nothing to the link layer. */
  meaning(isValid: Bool): LinkSymbol {
    const { a, b } = this;
    const { reply, command } = linkSymbol.fields;
    const among = (field: UInt, values: readonly number[]): Bool =>
      anyOf(values.map((value) => field.eq(value)));
    const { error, retryStopped, errorStopped } = portStates;
    const hasStatus = b.msb.or(among(b, [error, retryStopped, errorStopped]));
    const isKnownRequest = among(a, [sendTraining, ...Object.values(requests)]);

    const replies = (['accepted', 'retry', 'notAccepted', 'response'] as const).map((kind) => ({
      valid: allOf([isValid, this.is(kind), hasStatus.or(kind !== 'response')]),
      payload: reply.of(kind),
    }));
    const commands = (['stomp', 'end', 'restart', 'multicast'] as const).map((kind) => ({
      valid: isValid.and(this.isControl(kind)),
      payload: command.of(kind),
    }));
    const isRequest = allOf([isValid, this.is('request'), isKnownRequest]);
    return linkSymbol.of({
      reply: firstOf([...replies, { valid: isValid, payload: reply.of('none') }]),
      ackId: a.extend(5),
      detail: mux(this.is('response').and(b.msb), portStates.ok, b.truncate(3)),
      command: firstOf([
        ...commands,
        { valid: isRequest, payload: command.of('request') },
        { valid: isValid, payload: command.of('none') },
      ]),
      request: a,
    });
  }
}

/** With neither a reply nor a command, it is an idle. */
export function encodeSymbol({ reply, command, ackId, detail, request }: LinkSymbol): UInt {
  const id = ackId.truncate(3);
  const [noCount, byRetry] = [four.zero, four.of(controlByRetry)];
  const withTop = (low: UInt): UInt => concat(uint(1).of(1), low);
  const status = mux(detail.eq(portStates.ok), withTop(id), detail.extend(4));
  const option = (valid: Bool, a: UInt, b: UInt, stype: keyof typeof stypes) =>
    ({ valid, payload: bitsOf(a, b, three.of(stypes[stype])) }) as const;
  return firstOf([
    option(reply.eq('accepted'), id, byRetry, 'accepted'),
    option(reply.eq('retry'), id, noCount, 'retry'),
    option(reply.eq('notAccepted'), id, withTop(detail), 'notAccepted'),
    option(reply.eq('response'), id, status, 'response'),
    option(command.eq('stomp'), three.of(controls.stomp), noCount, 'control'),
    option(command.eq('end'), three.of(controls.end), byRetry, 'control'),
    option(command.eq('restart'), three.of(controls.restart), noCount, 'control'),
    option(command.eq('request'), request, byRetry, 'request'),
    option(command.eq('none'), three.of(controls.idle), byRetry, 'control'),
  ]);
}

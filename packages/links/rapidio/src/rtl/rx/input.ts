// The input's state machine, applied to each of a clock's columns in turn.
import { allOf, anyOf, bool, enumOf, mux, reg, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { LinkConfig } from '../../params.js';
import { causes, portStates, replyKind, requests, type LinkSymbol } from '../boundary.js';
import { firstOf, isMaintenanceIn, plusOneIf, type Choice } from '../parts.js';
import type { Inspected } from './inspect.js';

/** In the longest packet. */
const mostColumns = 69;

const modeType = enumOf('ok', 'retryStopped', 'errorStopped');

interface State {
  readonly mode: typeof modeType.zero;
  /** A packet is coming in, and has not been refused. */
  readonly isOpen: Bool;
  /** Its columns so far; 0 if there is none. */
  readonly length: UInt;
  readonly expected: UInt;
  /** Reset link-requests in a row. */
  readonly resets: UInt;
}

export interface InputControl {
  readonly isOn: Bool;
  readonly isEnabled: Bool;
  readonly isChecking: Bool;
  readonly isClearing: Bool;
  /** Whether this many blocks are free, after the earlier columns of the clock. */
  hasRoom(needed: UInt, earlier: readonly Step[]): Bool;
  readonly renumbers: Choice<UInt>;
}

/** What one column does. */
export interface Step {
  readonly data: UInt;
  readonly stores: Bool;
  /** Where in its packet it is stored. */
  readonly index: UInt;
  /** A packet of `length` columns ends before it. */
  readonly closes: Bool;
  readonly length: UInt;
  readonly accepts: Bool;
  /** Any reply but packet-accepted. */
  readonly reply: LinkSymbol['reply'];
  readonly detail: UInt;
  readonly failsCrc: Bool;
  readonly resetsDevice: Bool;
}

const reason = (cause: keyof typeof causes, valid: Bool): Choice<UInt> => ({
  valid,
  payload: uint(3).of(causes[cause]),
});

function step(
  m: Builder,
  c: LinkConfig,
  { column, followsGoodCrc }: Inspected,
  { mode, isOpen, length, expected, resets }: State,
  control: InputControl & { fits: Bool },
): [Step, State] {
  const { isChecking } = control;
  const { data, fault, symbol } = column;
  const isSerial = c.format === 'serial';
  const says = (command: LinkSymbol['command']['literal']): Bool => symbol.command.eq(command);
  const [isOk, isData] = [mode.eq('ok'), column.kind.eq('data')];
  const isFirst = column.isFirst.and(isSerial ? isOpen : isOk);
  const isLater = isData.and(isFirst.not());
  const [asksStatus, asksReset] = [requests.inputStatus, requests.reset].map((request) =>
    says('request').and(symbol.request.eq(request)),
  ) as [Bool, Bool];

  const isBadSymbol = isChecking.and(fault.eq('symbol'));
  const isBadCharacter = isChecking.and(fault.eq('character').or(fault.eq('idle').and(isOpen)));
  const ends = isOpen.and(says('end').or(isSerial ? says('start') : isFirst));
  const isSound = allOf([ends, isBadSymbol.not(), isBadCharacter.not(), length.shr(1).any()]);
  const accepts = m.name('accepts', isSound.and(followsGoodCrc.or(isChecking.not())));
  const failsCrc = isSound.and(accepts.not());
  const following = plusOneIf(expected, accepts);
  const ackId = isSerial ? data.slice(31, 27) : data.slice(30, 28);

  const isOutside = isOk.and(isOpen.not());
  const errors = [
    reason('symbol', isBadSymbol),
    reason('character', isBadCharacter.or(allOf([isOutside, isLater, bool.of(isSerial)]))),
    reason('crc', failsCrc),
    reason('general', ends.and(accepts.not())),
    reason('ackId', allOf([isFirst, isChecking, ackId.ne(isSerial ? expected : following)])),
    reason('stopped', allOf([isFirst, control.isEnabled.not(), isMaintenanceIn(data).not()])),
    reason(
      'general',
      anyOf([
        isOutside.and(anyOf([isLater, says('end'), says('stomp')])),
        isLater.and(length.eq(mostColumns)),
        isOk.and(says('restart')),
      ]),
    ),
  ];
  const refuses = m.name(
    'refuses',
    anyOf(errors.map(({ valid }) => valid)).and(mode.ne('errorStopped')),
  );
  const isCancelled = anyOf([says('stomp'), says('request'), control.isClearing.and(ends.not())]);
  const retries = m.name('retries', isOpen.and(isCancelled).or(isFirst.and(control.fits.not())));
  const resetsDevice = asksReset.and(resets.all());
  const stops = m.name('stops', anyOf([refuses, retries, asksStatus, control.isOn.not()]));

  const opens = isSerial ? says('start').and(isOk) : isFirst;
  const grows = isData.and(isOpen.or(isFirst));
  const stores = m.name('stores', grows.and(stops.not()));
  const closes = m.name('closes', isOpen.and(ends.or(stops)));
  const index = mux(ends, 0, length);
  const otherwise = bool.of(true);
  const status = firstOf([
    { valid: mode.eq('errorStopped').or(refuses), payload: uint(3).of(portStates.errorStopped) },
    { valid: mode.eq('retryStopped'), payload: uint(3).of(portStates.retryStopped) },
    { valid: otherwise, payload: uint(3).of(portStates.ok) },
  ]);
  const reply = firstOf([
    { valid: asksStatus, payload: replyKind.of('response') },
    { valid: refuses, payload: replyKind.of('notAccepted') },
    { valid: retries, payload: replyKind.of('retry') },
    { valid: otherwise, payload: replyKind.of('none') },
  ]);
  const detail = mux(asksStatus, status, firstOf(errors));

  const breaksRun = anyOf([isData, isBadSymbol, isBadCharacter, symbol.reply.ne('none')]);
  const isStatus = says('none').and(breaksRun.not());
  const after: State = m.named({
    mode: firstOf([
      { valid: anyOf([asksStatus, resetsDevice, control.isOn.not()]), payload: modeType.of('ok') },
      { valid: refuses, payload: modeType.of('errorStopped') },
      { valid: retries, payload: modeType.of('retryStopped') },
      { valid: says('restart').and(mode.eq('retryStopped')), payload: modeType.of('ok') },
      { valid: otherwise, payload: mode },
    ]),
    isOpen: opens.or(isOpen.and(ends.not())).and(stops.not()),
    length: mux(stops, 0, plusOneIf(index, grows)),
    expected: mux(resetsDevice, 0, following),
    resets: mux(asksReset, resets.addWrap(1), mux(isStatus, resets, 0)),
  });
  const done = { stores, index, closes, length, accepts, reply, detail, failsCrc, resetsDevice };
  return [{ data, ...done }, after];
}

export interface Input {
  readonly steps: readonly Step[];
  /** From registers, and so as they are a clock after the steps. */
  readonly expected: UInt;
  readonly mode: State['mode'];
}

export function controlInput(
  m: Builder,
  c: LinkConfig,
  columns: readonly Inspected[],
  control: InputControl,
): Input {
  const held = m.regs({
    mode: reg(modeType, { reset: 'ok' }),
    isOpen: reg(bool, { reset: false }),
    length: reg(uint(7), { reset: 0 }),
    expected: reg(uint(c.ackIdBits), { reset: 0 }),
    resets: reg(uint(2), { reset: 0 }),
  });
  const steps: Step[] = [];
  const last = columns.reduce<State>((state, column, n) => {
    const fits = control.hasRoom(column.needed, steps).and(control.isClearing.not());
    const [done, after] = step(m.scope(`slot${n}`), c, column, state, { ...control, fits });
    steps.push(done);
    return after;
  }, held);

  held.mode.next(last.mode);
  held.isOpen.next(last.isOpen);
  held.length.next(last.length);
  held.resets.next(mux(control.isOn, last.resets, 0));
  const { valid, payload } = control.renumbers;
  held.expected.next(mux(valid, payload.truncate(c.ackIdBits), last.expected));
  return { steps, expected: held.expected, mode: held.mode };
}

// Chooses each row, and encodes it.
import { atLeast } from '@ip/atlantic';
import { counter, type Stream } from '@ip/blocks';
import { range } from '@ip/common';
import { anyOf, bool, concat, mux, pack, select, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { character, characterOf, crc8, crcStart, crcStep } from '@ip/line-coding';
import { dataCharacter, type Character } from '@ip/line-coding';
import { codes, type PortName } from '../../codes.js';
import type { Config } from '../../config.js';
import { laneEncoder } from '../coding.js';
import { bytesOf, message, onlyWhile, type Message, type Status } from '../parts.js';
import type { PortRow } from './framer.js';

export interface LineInputs {
  readonly isUp: Bool;
  readonly isPaused: Bool;
  /** The row of the training sequence. */
  readonly step: UInt;
  readonly status: Status;
  /** Each list is in order of precedence. */
  readonly messages: readonly Stream<Message>[];
  readonly ports: readonly { name: PortName; rows: Stream<PortRow> }[];
}

/** Two characters that every lane carries, and when. */
type Choice = readonly [when: Bool, pair: UInt];

function pairOf(...characters: [Character | number, Character | number]): UInt {
  return pack(characters.map((each) => (typeof each === 'number' ? characterOf(each) : each)));
}

/** Gives the clock to the first that wants it. */
class Turns {
  constructor(private isFree: Bool) {}

  get isOpen(): Bool {
    return this.isFree;
  }

  claim(wants: Bool): Bool {
    const gets = this.isFree.and(wants);
    this.isFree = this.isFree.and(wants.not());
    return gets;
  }
}

/** Lane 0's part of a training sequence. */
function trainingPair(m: Builder, c: Config, { step, status }: LineInputs): UInt {
  const count = counter(m, 'sequences', { modulus: 256, enable: step.all() }).value;
  const opening = crcStep(crc8, crcStart(crc8), uint(16).of(c.lanes - 1));
  const crc = m.delay('sequence_crc', crcStep(crc8, opening, concat(count, status)));
  return select(step, [
    pairOf(codes.comma, codes.training),
    pairOf(0, c.lanes - 1),
    pairOf(dataCharacter(count), dataCharacter(status.bits)),
    pairOf(dataCharacter(crc), codes.training),
  ]);
}

/** How a lane's first byte differs from lane 0's in training: by its number, and so in its CRC. */
function laneMark(lane: number, { step, isUp }: LineInputs): UInt {
  const number = uint(8).of(lane);
  const ofCrc = crcStep(crc8, uint(8).zero, number.shl(24));
  return mux(isUp.not().and(step.bit(0)), mux(step.bit(1), ofCrc, number), 0);
}

function compensation(m: Builder, modulus: number, turns: Turns, isTail: Bool): [Choice, Bool] {
  const isDue = m.reg('is_compensation_due', bool, { reset: false });
  const starts = m.name('compensates', turns.claim(isDue));
  m.when(starts, () => isDue.next(false));
  m.when(counter(m, 'compensation', { modulus }).isLast, () => isDue.next(true));
  return [[starts.or(isTail), pairOf(codes.compensation, codes.compensation)], starts];
}

function messageRows(m: Builder, { messages }: LineInputs, turns: Turns, isTail: Bool): Choice[] {
  const fires = messages.map((each) => {
    each.ready.set(turns.isOpen);
    return turns.claim(each.valid);
  });
  const chosen = messages.reduceRight(
    (later, { valid, payload }) => mux(valid, payload, later),
    message.zero,
  );
  const { kind, value } = m.delay('message', chosen);
  const crc = crcStep(crc8, crcStart(crc8), concat(kind.extend(8), value));
  return [
    [anyOf(fires), pairOf(codes.message, dataCharacter(chosen.kind.extend(8)))],
    [isTail, pairOf(dataCharacter(value), dataCharacter(crc))],
  ];
}

function framingPair(name: PortName, { isStart, isBad, header }: PortRow): UInt {
  const end = mux(isBad, pairOf(codes.badEnd, codes[name]), pairOf(codes.goodEnd, codes[name]));
  return mux(isStart, pairOf(codes[name], dataCharacter(header)), end);
}

/** The raw bits of all lanes, lane 0 lowest. */
export function sendRows(m: Builder, c: Config, inputs: LineInputs): UInt {
  const { isUp, messages, ports } = inputs;
  const up = onlyWhile(m, isUp);
  const isCompensationTail = up.reg('is_compensation_tail', bool, { reset: false });
  const isMessageTail = up.reg('is_message_tail', bool, { reset: false });
  // One idle tells the partner that training is over.
  const hasIdled = up.delay('has_idled', bool.of(true), { reset: false });
  const turns = new Turns(isUp.and(hasIdled).and(isCompensationTail.or(isMessageTail).not()));

  const choices: Choice[] = [[isUp.not(), trainingPair(m, c, inputs)]];
  let compensates = bool.of(false);
  if (c.compensationPeriod !== undefined) {
    const [choice, starts] = compensation(m, c.compensationPeriod, turns, isCompensationTail);
    choices.push(choice);
    compensates = starts;
  }
  if (messages.length > 0) choices.push(...messageRows(m, inputs, turns, isMessageTail));
  isCompensationTail.next(compensates);
  isMessageTail.next(anyOf(messages.map(({ fire }) => fire)));

  turns.claim(inputs.isPaused);
  const sendsData = ports.map(({ name, rows }) => {
    rows.ready.set(turns.isOpen);
    const [fires, isFraming] = [
      turns.claim(rows.valid),
      rows.payload.isStart.or(rows.payload.isEnd),
    ];
    choices.push([fires.and(isFraming), framingPair(name, rows.payload)]);
    return fires.and(isFraming.not());
  });
  const { isData, row, pair } = m.named({
    isData: anyOf(sendsData),
    row: ports
      .map(({ rows }) => rows.payload)
      .reduceRight((later, own, index) => mux(ports[index]!.rows.valid, own, later)),
    pair: choices.reduceRight(
      (later, [when, own]) => mux(when, own, later),
      pairOf(codes.comma, codes.idle),
    ),
  });

  const [first, second] = [pair.slice(8, 0).as(character), pair.slice(17, 9).as(character)];
  const data = bytesOf(row.dat).map((byte, n) =>
    mux(atLeast(row.filled, n + 1).or(n === 0), dataCharacter(byte), characterOf(codes.pad)),
  );
  const lanes = range(c.lanes).map((lane) => {
    const control = [first.with({ byte: first.byte.xor(laneMark(lane, inputs)) }), second];
    const characters = control.map((own, n) =>
      m.delay(`character${2 * lane + n}`, mux(isData, data[2 * lane + n]!, own)),
    );
    const encoder = m.instance(`encoder${lane}`, laneEncoder, c.isFast);
    encoder.pair.set(characters);
    return encoder.bits;
  });
  return pack(lanes);
}

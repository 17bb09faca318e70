// Chooses each word of the line: training, a pacing idle, software's symbol, or the link layer's.
import { allOf, anyOf, bool, concat, mux, pack, uint } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import { pulseOf, type AirBus, type TransmitSide } from '@ip/rapidio';
import type { Config } from '../config.js';
import { channelsOf } from './channels.js';
import { trainOutput, type OutputTrainingInputs } from './output-training.js';
import { symbolToInsert } from './registers.js';
import { encodeSymbol, idleSymbol, sendTrainingSymbol } from './symbols.js';

export interface TransmitterInputs extends Omit<OutputTrainingInputs, 'isAtGap'> {
  readonly link: TransmitSide;
  readonly bus: AirBus;
  readonly isPacing: Bool;
}

export interface Transmitter {
  readonly bits: UInt;
  readonly isUp: Bool;
  /** A pulse: software's symbol was a send-training. */
  readonly asks: Bool;
}

function registerLine(m: Builder, words: readonly { data: UInt; toggles: Bool }[]): UInt {
  const levels = words.map((_, n) => m.reg(`frame${n}`, bool, { reset: false }));
  let level: Bool = levels.at(-1)!;
  const held = words.map(({ data, toggles }, n) => {
    level = level.xor(toggles);
    levels[n]!.next(level);
    return { data: m.delay(`data${n}`, data, { reset: 0 }), frame: levels[n]! };
  });
  return pack(channelsOf(held));
}

export function transmitter(m: Builder, c: Config, inputs: TransmitterInputs): Transmitter {
  const { link, isPacing } = inputs;
  const isAtGap = m.reg('is_at_gap', bool, { reset: true });
  const training = trainOutput(m.scope('training'), c, { ...inputs, isAtGap });
  const { isTraining, owesBurst, isUp } = training;

  const inserts = m.wire('inserts', bool);
  const { isWaiting, symbol: inserted } = symbolToInsert(m, inputs.bus, inserts);
  const needsGap = m.name('needs_gap', inserted.endsPacket);
  const isBusy = m.name('is_busy', anyOf([isTraining, isPacing, owesBurst.and(isAtGap)]));
  inserts.set(allOf([isWaiting, isBusy.not(), isAtGap.or(needsGap.not())]));
  const ready = m.name('ready', isBusy.or(inserts).not());
  m.when(ready, () => isAtGap.next(link.columns.at(-1)!.kind.eq('none')));

  link.ready.set(ready);
  link.isUp.set(isUp);
  link.wantsGap.set(owesBurst.or(isWaiting.and(needsGap)));
  // A slow writer must not keep a partner that has restarted from its burst.
  link.mustStomp.set(inputs.hasIdle.not());

  const words = link.columns.map((column, n) => {
    const { isPattern, isOnes, isRequest } = training.words[n]!;
    const filler = mux(isTraining.and(isRequest), sendTrainingSymbol(), idleSymbol());
    const own = n === 0 ? mux(inserts, inserted.bits, filler) : filler;
    const symbol = m.name(`symbol${n}`, mux(ready, encodeSymbol(column.symbol), own));
    const isData = m.name(`is_data${n}`, ready.and(column.kind.eq('data')));
    const pattern = mux(isOnes, uint(32).zero.not(), 0);
    const other = mux(isTraining.and(isPattern), pattern, concat(symbol, symbol.not()));
    return { data: mux(isData, column.data, other), toggles: isData.not().or(column.isFirst) };
  });
  return {
    bits: registerLine(m.scope('line'), words),
    isUp,
    asks: pulseOf(m, 'asks', inserts.and(inserted.asksForTraining)),
  };
}

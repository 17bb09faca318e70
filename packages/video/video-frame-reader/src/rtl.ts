import { burstReader, serveRegisters } from '@ip/avalon';
import { streamOf } from '@ip/blocks';
import { allOf, anyOf, bool, mux, reg, type Builder, type UInt } from '@ip/hdl';
import { beatIn, burstOptions, countLanes, driveStatus, encodeVideo } from '@ip/video';
import { sampleBeatType, symbolsType, type VideoIo } from '@ip/video';
import type { FrameReaderConfig } from './params.js';
import type { Descriptor } from './registers.js';

export function rtl(m: Builder, io: VideoIo, { map, format, perWord }: FrameReaderConfig): void {
  const registers = serveRegisters(m, 'control', io.buses[0]!, map);
  const { control, interrupt, select } = registers;
  const chosen = (name: keyof Descriptor): UInt =>
    m.name(
      `chosen_${name}`,
      mux(select.frame, registers[name][1]!.value, registers[name][0]!.value),
    );
  const [patterns, wordCount] = [chosen('patterns'), chosen('words')];
  const { isIdle, step } = m.wires({ isIdle: bool, step: bool });
  const seesGo = m.name('sees_go', isIdle.and(control.go));
  const start = m.name('start', seesGo.and(patterns.ne(0)));
  const hasWords = m.name('has_words', wordCount.ne(0));

  const master = io.masters[0]!;
  const { words, isIdle: hasRead } = burstReader(m, master.name, master.port, {
    ...burstOptions(m, master),
    start: start.and(hasWords),
    address: chosen('base'),
    words: wordCount,
  });
  const { isSending, isPadding, toSend } = m.regs({
    isSending: reg(bool, { reset: false }),
    isPadding: reg(bool),
    toSend: reg(patterns.type),
  });
  const { lane, isLastLane } = countLanes(m, perWord, { clear: start, step });
  const beat = beatIn(words.payload.data, lane, format.bits * format.parallel);
  const samples = streamOf(m, 'samples', {
    valid: isSending.and(isPadding.or(words.valid)),
    payload: sampleBeatType(format).of({
      symbols: mux(isPadding, 0, beat).as(symbolsType(format)),
      isLast: toSend.eq(1),
    }),
  });
  step.set(samples.fire);
  // Once the last beat has gone, surplus words are read and dropped.
  words.ready.set(isSending.not().or(samples.ready.and(isLastLane)));

  const ends = m.name('ends', samples.fire.and(samples.payload.isLast));
  isSending.next(start.or(isSending.and(ends.not())));
  m.when(samples.fire, () => toSend.next(toSend.subWrap(1)));
  m.when(words.fire.and(words.payload.isLast), () => isPadding.next(true));
  m.when(start, () => {
    toSend.next(patterns);
    isPadding.next(hasWords.not());
  });

  const latch = (name: 'width' | 'height' | 'interlace'): UInt =>
    m.in(m.domain.withEnable(start)).delay(name, chosen(name));
  const field = { width: latch('width'), height: latch('height'), interlace: latch('interlace') };
  const encoder = encodeVideo(m, io.outputs[0]!, { start, field, samples });
  isIdle.set(allOf([encoder.isIdle, hasRead]));

  interrupt.frameEnd.raised.set(ends.and(control.interruptEnable));
  const interrupts = interrupt.frameEnd.and(control.interruptEnable);
  io.interrupts[0]!.set(m.delay('interrupts', interrupts, { reset: false }));
  const isDraining = m.reg('is_draining', bool, { reset: false });
  isDraining.next(ends.or(isDraining.and(hasRead.not())));
  driveStatus(m, registers, anyOf([seesGo, isSending, isDraining]));
}

import { anyOf, bool, mux, pack, select, uintUpTo, type Bool, type Builder } from '@ip/hdl';
import { hasAddresses, isPolled, showWord, takeWord } from '@ip/posphy';
import type { Arrivals, Pins, Queue } from '@ip/posphy';

function ofPicked(picked: readonly Bool[], values: readonly Bool[]): Bool {
  return anyOf(picked.map((isPicked, index) => isPicked.and(values[index]!)));
}

/** Shows the flags, and returns for each channel whether it is selected. */
function answerLink(m: Builder, pins: Pins, flags: readonly Bool[]): Bool[] {
  const { bus } = pins;
  const addressed = flags.map((_, index) =>
    hasAddresses(bus)
      ? m.name(`addressed${index}`, pins.value('adr').eq(bus.baseAddress + index))
      : bool.of(true),
  );
  if (!isPolled(bus)) {
    pins.drive({ direct: m.delay('direct_flags', pack(flags), { reset: 0 }) });
    return addressed;
  }
  pins.drive({
    polled: m.delay('polled_flag', ofPicked(addressed, flags), { reset: false }),
    polledDriven: m.delay('is_polled', anyOf(addressed), { reset: false }),
  });
  return addressed.map((isAddressed, index) => {
    const selected = m.reg(`selected${index}`, bool, { reset: false });
    m.when(pins.isHigh('enb'), () => selected.next(isAddressed));
    return selected;
  });
}

export function phySink(m: Builder, pins: Pins, hasSpace: readonly Bool[]): Arrivals {
  const isEnabled = pins.isHigh('enb').not();
  const written = answerLink(m, pins, hasSpace).map((isSelected) => isSelected.and(isEnabled));
  pins.drive({
    selected: m.delay('selected_flag', ofPicked(written, hasSpace), { reset: false }),
    selectedDriven: m.delay('is_written', anyOf(written), { reset: false }),
  });
  return takeWord(m, pins, written);
}

/** With `fixedBurst`: a run of reads may start only on the data flag, and stops after a burst. */
function limitRun(m: Builder, pins: Pins, queue: Queue, isRead: Bool, index: number): Bool {
  const { burstWords } = pins.bus.channels[index]!;
  const sent = m.reg(`sent${index}`, uintUpTo(burstWords), { reset: 0 });
  m.when(queue.words.fire, () => sent.next(sent.addWrap(1)));
  m.when(isRead.not(), () => sent.next(0));
  return mux(sent.any(), sent.ne(burstWords), queue.hasData);
}

export function phySource(m: Builder, pins: Pins, queues: readonly Queue[]): void {
  const isEnabled = pins.isHigh('enb').not();
  const selected = answerLink(
    m,
    pins,
    queues.map(({ hasData }) => hasData),
  );
  const read = selected.map((isSelected) => isSelected.and(isEnabled));

  queues.forEach((queue, index) => {
    const { words } = queue;
    const isRead = read[index]!;
    // Once `rval` has fallen it stays low until the port is deselected.
    const stopped = m.reg(`stopped${index}`, bool, { reset: false });
    const isAllowed = !pins.bus.fixedBurst || limitRun(m, pins, queue, isRead, index);
    words.ready.set(isRead.and(stopped.not()).and(isAllowed));
    stopped.next(isRead.and(words.fire.not().or(words.payload.eop)));
  });

  const channel = selected.reduce(
    (others, isSelected, index) => others.or(mux(isSelected, others.type.of(index), 0)),
    uintUpTo(queues.length - 1).zero,
  );
  const word = select(
    m.name('channel', channel),
    queues.map(({ words }) => words.payload),
  );
  const sends = m.name('sends', anyOf(queues.map(({ words }) => words.fire)));
  showWord(m, pins, m.name('word', word), sends);
  pins.drive({
    val: m.delay('valid', sends, { reset: false }),
    dataDriven: m.delay('is_read', anyOf(read), { reset: false }),
  });
}

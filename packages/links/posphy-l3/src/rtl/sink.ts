import { range } from '@ip/common';
import { allOf, anyOf, bool, pack, type Bool, type Builder } from '@ip/hdl';
import { hasAddresses, isPolled, takeWord, type Arrivals, type Pins } from '@ip/posphy';

/** For each channel: the last address cycle named it. None is chosen before the first. */
function trackSelection(m: Builder, pins: Pins, isAddress: Bool): Bool[] {
  if (!hasAddresses(pins.bus)) return [bool.of(true)];
  const address = pins.value('dat').truncate(8);
  return range(pins.bus.channels.length).map((index) => {
    const chosen = m.reg(`chosen${index}`, bool, { reset: false });
    m.when(isAddress, () => chosen.next(address.eq(index)));
    return chosen;
  });
}

export function phySink(m: Builder, pins: Pins, hasSpace: readonly Bool[]): Arrivals {
  const isIdle = pins.isHigh('enb');
  const chosen = trackSelection(m, pins, isIdle.and(pins.isHigh('sx')));
  const spaceOf = (picked: readonly Bool[]): Bool =>
    anyOf(picked.map((isPicked, index) => isPicked.and(hasSpace[index]!)));

  if (isPolled(pins.bus)) {
    const asked = m.delay('asked', pins.value('adr'), { reset: 0 });
    const answer = spaceOf(hasSpace.map((_, index) => asked.eq(index)));
    pins.drive({
      polled: m.delay('polled_space', answer, { reset: false }),
      selected: m.delay('selected_space', spaceOf(chosen), { reset: false }),
    });
  } else {
    pins.drive({ direct: m.delay('direct_space', pack(hasSpace), { reset: 0 }) });
  }
  return takeWord(
    m,
    pins,
    chosen.map((isChosen) => isChosen.and(isIdle.not())),
  );
}

/** The PHY picks the channel, so the link reads only while every FIFO has space. */
export function linkSink(m: Builder, pins: Pins, hasSpace: readonly Bool[]): Arrivals {
  const isFull = allOf(hasSpace).not();
  const stopped = pins.bus.hasPinRegisters ? m.delay('stopped', isFull, { reset: true }) : isFull;
  pins.drive({ enb: stopped });

  // The pins are new only two clocks after `renb` was low; otherwise they repeat themselves.
  const wasReading = m.delay('was_reading', stopped.not(), { reset: false });
  const isNew = m.delay('is_new', wasReading, { reset: false });
  const isValid = pins.isHigh('val');
  const chosen = trackSelection(m, pins, isNew.and(pins.isHigh('sx')).and(isValid.not()));
  return takeWord(
    m,
    pins,
    chosen.map((isChosen) => isChosen.and(isNew).and(isValid)),
  );
}

import { streamOf, type Stream } from '@ip/blocks';
import { allOf, bool, reg, struct, type Bool, type Builder, type Struct, type UInt } from '@ip/hdl';
import type { RawBeats } from './packets.js';

export type FramedBeat = Struct<{ data: UInt; isHeader: Bool; isLast: Bool }>;

/**
 * Holds each beat until the next shows whether it was its packet's last. On an overflow the held
 * beat becomes the last, and waits for room; all else is dropped until the next control packet.
 */
export function frameBeats(
  m: Builder,
  raw: RawBeats,
): { beats: Stream<FramedBeat>; overflows: Bool } {
  const { held, isHeld, isClosing, isDropping } = m.regs({
    held: reg(raw.beat.type),
    isHeld: reg(bool, { reset: false }),
    isClosing: reg(bool, { reset: false }),
    isDropping: reg(bool, { reset: false }),
  });
  const comes = m.name('comes', raw.valid.and(raw.isControl.or(isDropping.not())));
  const beats = streamOf(m, 'beats', {
    valid: isHeld.and(comes.or(isClosing)),
    payload: struct({ data: raw.beat.data.type, isHeader: bool, isLast: bool }).of({
      data: held.data,
      isHeader: held.isHeader,
      isLast: isClosing.or(raw.beat.isHeader),
    }),
  });
  const overflows = m.name('overflows', allOf([comes, isHeld, beats.ready.not()]));

  m.when(raw.closes.and(isHeld), () => isClosing.next(true));
  m.when(isClosing.and(beats.ready), () => {
    isHeld.next(false);
    isClosing.next(false);
  });
  m.when(overflows, () => {
    isClosing.next(true);
    isDropping.next(true);
  }).elseWhen(comes, () => {
    held.next(raw.beat);
    isHeld.next(true);
    isClosing.next(false);
    isDropping.next(false);
  });
  return { beats, overflows };
}

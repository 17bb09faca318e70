// The video's side of the FIFO.
import type { Stream } from '@ip/blocks';
import { allOf, anyOf, bool, reg, type Bool, type Builder } from '@ip/hdl';
import type { ClockedOutputConfig } from '../params.js';
import type { Plan } from './plan.js';
import type { Raster } from './raster.js';
import { headerType, type Word } from './writer.js';

export interface Reader {
  /** The word at the head goes to the pins. */
  readonly showsSample: Bool;
  readonly showsAncillary: Bool;
  readonly underflows: Bool;
  /** The header at the head is of another mode. */
  readonly wantsMode: Bool;
  /** A packet was not as long as its picture, and the next could start the raster afresh. */
  readonly wantsRestart: Bool;
}

export interface ReaderInputs {
  readonly plan: Plan;
  readonly raster: Raster;
  readonly isRunning: Bool;
  readonly restarts: Bool;
  readonly epoch: Bool;
}

/** Ancillary words go out on a line at whose start they waited, and are cut off by the picture. */
function passAncillary(
  m: Builder,
  raster: Raster,
  head: Record<'isWord' | 'isHeader' | 'isDue', Bool>,
): Record<'shows' | 'cuts', Bool> {
  const { mayInsert, isCutting } = m.regs({
    mayInsert: reg(bool, { reset: false }),
    isCutting: reg(bool, { reset: false }),
  });
  m.when(raster.isFirstClock, () => mayInsert.next(head.isWord.and(raster.takesAncillary)));
  const cuts = m.name('cuts', head.isWord.and(head.isDue.or(isCutting)));
  isCutting.next(cuts.or(isCutting.and(head.isHeader.not())));
  const shows = m.name('shows', allOf([head.isWord, mayInsert, raster.isBlank.not(), cuts.not()]));
  return { shows, cuts };
}

export function readWords(
  m: Builder,
  words: Stream<Word>,
  config: ClockedOutputConfig,
  { plan, raster, isRunning, restarts, epoch }: ReaderInputs,
): Reader {
  const { mark, data } = words.payload;
  const header = data.truncate(headerType.width).as(headerType);
  const { isOpen, isAdrift } = m.regs({
    isOpen: reg(bool, { reset: false }),
    isAdrift: reg(bool, { reset: false }),
  });
  const isOther = words.valid.and(words.payload.isSample.not());
  const { isSample, isHeader, isDue, isActive } = m.named({
    isSample: words.valid.and(words.payload.isSample),
    isHeader: isOther.and(mark),
    isDue: raster.isFirstRow.and(raster.isBlank),
    isActive: raster.isPicture.and(raster.isBlank.not()),
  });
  const never = bool.of(false);
  const ancillary = config.insertsAncillary
    ? passAncillary(m.scope('ancillary'), raster, {
        isWord: isOther.and(mark.not()),
        isHeader,
        isDue,
      })
    : { shows: never, cuts: never };

  const isOfField = plan.interlaced.and(header.isField);
  const wantsMode = allOf([isHeader, header.epoch.xor(epoch), bool.of(config.runtimeControl)]);
  const isOtherField = isOfField.and(header.isF1.xor(raster.isOfF1));
  const { opens, showsSample } = m.named({
    opens: allOf([isDue, isHeader, isOpen.not(), isOtherField.not(), wantsMode.not()]),
    showsSample: allOf([isActive, isOpen, isSample]),
  });
  const takesSample = showsSample.and(raster.endsSample.or(!config.layoutSwitching));
  const discards = isSample.and(isOpen.not());
  words.ready.set(
    isRunning.and(anyOf([opens, takesSample, discards, ancillary.shows, ancillary.cuts])),
  );

  const { isMissing, isLate } = m.named({
    isMissing: allOf([isActive, isOpen, isSample.not()]),
    isLate: isOpen.and(raster.isPicture.not()),
  });
  m.when(opens, () => {
    isOpen.next(true);
    isAdrift.next(false);
  });
  m.when(takesSample.and(mark), () => {
    isOpen.next(false);
    isAdrift.next(raster.endsLine.and(raster.isLastRow).not());
  });
  m.when(isMissing.or(isLate), () => {
    isOpen.next(false);
    isAdrift.next(isLate.or(words.valid));
  });
  m.when(raster.endsLine.and(restarts), () => {
    isOpen.next(false);
    isAdrift.next(false);
  });

  const wasDue = m.delay('was_due', isDue, { reset: false });
  const hasNoPacket = allOf([wasDue, isActive, isOpen.not(), isHeader.not()]);
  return {
    ...m.named({
      underflows: hasNoPacket.or(isMissing.and(words.valid.not())),
      wantsRestart: allOf([isAdrift, isHeader, isOfField.and(header.isF1).not()]),
    }),
    showsSample,
    showsAncillary: ancillary.shows,
    wantsMode,
  };
}

import { streamOf, type Stream } from '@ip/blocks';
import { bob, frameOf, pictureOf, unlessPassed, type Picture } from '@ip/deinterlacing';
import { bool, mux, type Builder } from '@ip/hdl';
import { fitFrame, processFrames, type Frame, type SampleBeat, type VideoIo } from '@ip/video';
import type { DeinterlacerConfig } from '../derive.js';

/** The picture's rows up to the one in which its packet ends, which zeros fill. */
function begunRows(
  m: Builder,
  frame: Frame,
  { width, height }: Picture,
  sequence: number,
): Stream<SampleBeat> {
  const { samples, at } = fitFrame(m, 'whole', frame, { width, height, sequence });
  const hasEnded = frame.isOpen.not().or(frame.samples.payload.isLast);
  const isLast = at.endsFrame.or(at.endsRow.and(hasEnded));
  const isDone = m.reg('is_done', bool);
  const rows = streamOf(m, 'rows', {
    valid: samples.valid.and(isDone.not()),
    payload: samples.payload.with({ isLast }),
  });
  samples.ready.set(rows.ready);
  isDone.next(frame.isActive.and(isDone.or(rows.fire.and(isLast))));
  return rows;
}

export function unbuffered(m: Builder, io: VideoIo, config: DeinterlacerConfig): void {
  const { method, passthrough, wantsF1, firstField } = config;
  processFrames(m, io, { size: firstField, replacesControl: true, announces: true }, (frame) => {
    const picture = pictureOf(m, frame.field, config);
    const { width, isF1, fits } = picture;
    const isWanted = wantsF1 === undefined ? bool.of(true) : isF1.eq(wantsF1);
    const isDropped = fits.and(mux(picture.isField, isWanted, passthrough)).not();
    const isField = picture.isField.or(!passthrough);

    const rows = begunRows(m.scope('input'), frame, picture, method.format.sequence);
    const isActive = frame.isActive.and(isField);
    const samples = unlessPassed(m, rows, isField.not(), (field) =>
      bob(m.scope('bob'), method, { isActive, isF1, width, fields: [field] }),
    );
    return { samples, field: frameOf({ ...picture, isField }, config), isDropped };
  });
}

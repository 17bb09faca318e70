// What the writer makes of a video packet's label.
import { allOf, bool, type Bool, type Builder, type UInt } from '@ip/hdl';
import { rasterCounter, type Decoder, type FieldSignals } from '@ip/video';

/** After a video packet: it had just the beats that its control packet said. */
export function hasLabelledLength(m: Builder, decoder: Decoder, sequence: number): Bool {
  const { field, samples, start } = decoder;
  const size = { width: field.width, height: field.height, sequence };
  const { endsFrame } = rasterCounter(m, 'labelled', size, { clear: start, step: samples.fire });
  const [isExact, isOver] = [m.reg('is_exact', bool), m.reg('is_over', bool)];
  m.when(samples.fire, () => {
    isExact.next(endsFrame.and(isOver.not()));
    isOver.next(endsFrame.or(isOver));
  });
  m.when(start, () => {
    isExact.next(false);
    isOver.next(false);
  });
  return allOf([isExact, field.width.ne(0), field.height.ne(0)]);
}

export const isField = (interlace: UInt): Bool => interlace.bit(3);
const isF1 = (interlace: UInt): Bool => interlace.bit(2);
const pairsByArrival = (interlace: UInt): Bool => interlace.bit(1);
const isNamedAsLast = (interlace: UInt): Bool => isF1(interlace).eq(interlace.bit(0));

export const mayLead = (interlace: UInt): Bool =>
  pairsByArrival(interlace).or(isNamedAsLast(interlace).not());

/** The other field of the same frame, which has a row more or less if the frame's height is odd. */
export function completes(lead: FieldSignals, { width, height, interlace }: FieldSignals): Bool {
  const surplus = height.sub(lead.height);
  return allOf([
    isField(interlace),
    isF1(interlace).xor(isF1(lead.interlace)),
    pairsByArrival(interlace).or(isNamedAsLast(interlace)),
    width.eq(lead.width),
    surplus.shr(1).eq(0).or(surplus.eq(-1)),
  ]);
}

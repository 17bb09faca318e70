import { closeOnOverflow, convertWidth, dataFlag, packetFifo } from '@ip/atlantic';
import { repairPackets, spaceFlag, type AtlanticWord, type Marks } from '@ip/atlantic';
import type { Stream } from '@ip/blocks';
import { bool, type Bool, type Builder } from '@ip/hdl';
import type { Fifo } from '../structure.js';
import { innerLink, type Queue } from './words.js';

export const faultNames = ['parity_error', 'missing_start', 'missing_end', 'overflow'] as const;
export type FaultName = (typeof faultNames)[number];

export interface PathEnd {
  readonly m: Builder;
  readonly width: number;
  /** Of this end's flag, if it has one. */
  readonly marks: Marks | undefined;
}

export interface PathPlan {
  readonly inlet: PathEnd;
  readonly outlet: PathEnd;
  readonly fifo: Fifo | undefined;
  readonly parErrOnErr: boolean;
}

export interface BuiltPath {
  readonly queue: Queue;
  /** The space flag, if there is a FIFO and the inlet has marks. */
  readonly hasSpace: Bool | undefined;
  readonly faults: Record<FaultName, Bool>;
}

/** One channel: repair, widening, the FIFO and narrowing. An inlet with marks cannot wait. */
export function buildPath(
  arriving: Stream<AtlanticWord>,
  { inlet, outlet, fifo, parErrOnErr }: PathPlan,
): BuiltPath {
  const { m } = inlet;
  const [narrow, wide] = [innerLink(inlet.width), innerLink(fifo?.width ?? outlet.width)];
  const repaired = repairPackets(m, 'repair', arriving, narrow, { failsOnParity: parErrOnErr });
  const faults = {
    parity_error: arriving.fire.and(arriving.payload.par.any()),
    missing_start: repaired.missingStart,
    missing_end: repaired.missingEnd,
    overflow: bool.of(false),
  };
  let words = convertWidth(m, 'resize', repaired.words, narrow, wide.width);
  if (fifo === undefined) {
    return { queue: { words, hasData: words.valid }, hasSpace: undefined, faults };
  }

  const hasRoomForTwo = m.wire('has_room_for_two', bool);
  if (inlet.marks !== undefined) {
    ({ words, overflow: faults.overflow } = closeOnOverflow(
      m,
      'guard',
      words,
      wide,
      hasRoomForTwo,
    ));
  }
  const store = packetFifo(m, 'fifo', words, wide, { depth: fifo.depth, to: outlet.m.domain });
  hasRoomForTwo.set(store.hasRoomFor(2));

  const leaving = convertWidth(outlet.m, 'narrow', store.output, wide, outlet.width);
  const hasData = outlet.marks
    ? dataFlag(outlet.m, 'has_data', store, outlet.marks)
    : leaving.valid;
  const hasSpace = inlet.marks && spaceFlag(m, 'has_space', store, inlet.marks);
  return { queue: { words: leaving, hasData }, hasSpace, faults };
}

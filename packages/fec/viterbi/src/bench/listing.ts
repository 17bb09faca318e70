// Writes the decoded test data, with the uncoded bit of each TCM step above the decoded one.
import type { Harness } from '@ip/bench';
import { fifo, streamOf } from '@ip/blocks';
import {
  bool,
  concat,
  mux,
  select,
  struct,
  uint,
  type Bool,
  type Builder,
  type UInt,
} from '@ip/hdl';
import type { ViterbiConfig } from '../config.js';
import { byCode, encodedWord, isTcm } from '../rtl/code-sets.js';
import { planOf, type Plan } from '../rtl/plan.js';
import { waitingPlaces } from '../rtl/replay.js';
import { columnOf, type InputRow } from './drive.js';
import { listings } from './rows.js';

export const testDataNames = { file: 'decoded.txt', reference: 'transbit.txt' };
export const doubleFedNames = { file: 'double_fed.txt', reference: 'double_fed_sent.txt' };

interface TcmStep {
  readonly sop: Bool;
  readonly code: UInt;
  readonly sector: UInt;
  readonly startState: UInt;
}

/** The TCM back end: encodes the bit again, and takes the subset's point nearer to the sector. */
function uncodedBit(m: Builder, plan: Plan, moves: Bool, bit: Bool, step: TcmStep): Bool {
  const held = m.reg('state', uint(plan.stateBits), { reset: 0 });
  const state = mux(step.sop, step.startState, held);
  const registerOf = (length: number): UInt => concat(bit, state.truncate(length - 1));
  m.when(moves, () =>
    held.next(
      byCode(plan, step.code, (set) => registerOf(set.constraintLength).shr(1).extend(held)),
    ),
  );
  const word = byCode(plan, step.code, (set) =>
    encodedWord(plan, set, registerOf(set.constraintLength)),
  );
  const position = select(
    word.truncate(2),
    [0, 1, 3, 2].map((point) => uint(3).of(point)),
  );
  return step.sector.subWrap(position).addWrap(2).msb.and(isTcm(plan, step.code));
}

export function listDecoded(
  h: Harness,
  config: ViterbiConfig,
  sent: { moves: Bool; row: InputRow },
  decoded: { moves: Bool; bit: Bool },
): void {
  const m = h.m.scope('listing');
  const plan = planOf(config);
  const column = (name: string): UInt => columnOf(sent.row, name);
  const sop = column('sop').any();
  const packetCode = m.reg('code', column('sel_code').type, { reset: 0 });
  const code = mux(sop, column('sel_code'), packetCode);
  m.when(sent.moves, () => packetCode.next(code));

  // Each listed step waits here for as long as it is in the core.
  const [listing, sector, startState] = [
    column('listing'),
    column('sector'),
    column('encoder_state'),
  ];
  const type = struct({
    listing: listing.type,
    sop: bool,
    code: code.type,
    sector: sector.type,
    startState: startState.type,
  });
  const notes = streamOf(m, 'notes', {
    valid: sent.moves.and(listing.ne(listings.none)),
    payload: type.of({ listing, sop, code, sector, startState }),
  });
  const depth = plan.ring + (plan.isTailBiting ? plan.maxBlock : 0) + 2 * waitingPlaces;
  const waiting = fifo(m, 'waiting', notes, { depth }).output;
  waiting.ready.set(decoded.moves);

  const { bit } = decoded;
  const upper = config.hasTcm ? [uncodedBit(m, plan, waiting.fire, bit, waiting.payload)] : [];
  const goesTo = (file: number): Bool => waiting.fire.and(waiting.payload.listing.eq(file));
  h.capture('decoded', goesTo(listings.testData), { data: concat(...upper, bit) }, testDataNames);
  if (config.isTailBiting) return;
  h.capture('double_fed', goesTo(listings.doubleFed), { data: bit }, doubleFedNames);
}

import { delayLine, fifo, streamOf } from '@ip/blocks';
import { bool, mux, uintUpTo, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { AxiStreamSender } from '../stream/ports.js';
import { toAxi } from './beats.js';
import { fieldOf, layOut, packFields } from './layout.js';
import type { Piece, Pins } from './lines.js';
import type { Buffer, StreamPlan } from './stream-plan.js';

export interface OutputContext {
  readonly pins: Pins;
  /** Low in reset, and until a core that has no reset has run empty. */
  readonly isAwake: Bool;
  /** A beat enters the core on this clock. */
  readonly enters: Bool;
}

/** Queues the beats that `arrives` marks, once their last pieces have come. Returns the level. */
function queue(
  m: Builder,
  plan: StreamPlan,
  port: AxiStreamSender,
  { pins, arrives }: { pins: Pins; arrives: Bool },
): UInt {
  const valid = delayLine(m, 'arrives', arrives, { depth: plan.delay, start: 'reset' });
  const aligned = (piece: Piece): UInt =>
    delayLine(m, piece.name, pins.read(piece), { depth: plan.delay - piece.delay });

  // The padding is added after the FIFO, which would otherwise store it.
  const pieces = [...plan.data, ...plan.user].map(({ piece }) => piece);
  const all = [...pieces, plan.sop, plan.eop, plan.channel, plan.empty].filter((at) => !!at);
  const fields = layOut(all, 1);
  const beats = streamOf(m, 'beats', { valid, payload: packFields(fields, aligned) });
  m.assert(beats.ready.or(valid.not()), `${plan.bundle}: more beats came than its backlog allows`);

  const { output, level } = fifo(m, 'queue', beats, { depth: plan.buffer!.depth });
  const byPiece = new Map(fields.map((field) => [field.piece, field]));
  const stored = (piece: Piece): UInt => fieldOf(output.payload, byPiece.get(piece)!);
  port.connect(output.map(() => toAxi(m, plan, port.fire, stored)));
  return level;
}

/** Each operation takes a place in the FIFO as it starts, and gives it back as its result leaves. */
function hasCredit(m: Builder, { depth }: Buffer, starts: Bool, leaves: Bool): Bool {
  const credits = m.reg('credits', uintUpTo(depth), { reset: depth });
  m.when(starts.xor(leaves), () =>
    credits.next(credits.addWrap(mux(starts, credits.type.max, credits.type.of(1)))),
  );
  return credits.ne(0);
}

/** Passes a stream from the core. Returns whether the core's inputs may go on. */
export function wrapOutput(
  m: Builder,
  plan: StreamPlan,
  port: AxiStreamSender,
  { pins, isAwake, enters }: OutputContext,
): Bool {
  const { buffer, ready } = plan;
  if (plan.protocol === 'fixed-latency') {
    const depth = Number(plan.properties.latency);
    const arrives = delayLine(m, 'under_way', enters, { depth, start: 'reset' });
    queue(m, plan, port, { pins, arrives });
    return hasCredit(m, buffer!, enters, port.fire);
  }

  const valid = pins.read(plan.valid!).any().and(isAwake);
  if (buffer === undefined) {
    port.drive({ valid, beat: toAxi(m, plan, port.fire, (piece) => pins.read(piece)) });
    if (ready !== undefined) pins.write(ready, port.ready.and(isAwake));
    return bool.of(true);
  }

  const hasRoom = m.wire('has_room', bool);
  let accepts = ready === undefined ? bool.of(true) : hasRoom.and(isAwake);
  if (ready !== undefined) pins.write(ready, accepts);
  if (plan.readyLatency === 1) accepts = m.delay('was_ready', accepts, { reset: false });
  hasRoom.set(queue(m, plan, port, { pins, arrives: valid.and(accepts) }).le(buffer.threshold));
  return ready === undefined ? hasRoom : bool.of(true);
}

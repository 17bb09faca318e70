import type { Harness } from '@ip/bench';
import { fifo, registerStage, streamOf, type Stream } from '@ip/blocks';
import { bool, struct, typeOf, type Bool, type Signal } from '@ip/hdl';
import { driveAxiStream } from '../stream/agents.js';
import type { AxiBeat, AxiStreamSender } from '../stream/ports.js';
import { fromAxi, toAxi } from '../wrapper/beats.js';
import type { Pins } from '../wrapper/lines.js';
import type { StreamPlan } from '../wrapper/stream-plan.js';
import type { BenchSide, Bridge } from './bridge.js';

/** Padding is inverted, since a wrapper must ignore it. */
function withOddPadding(plan: StreamPlan, beat: AxiBeat): AxiBeat {
  const mask = plan.data.reduce(
    (bits, { low, width, piece }) =>
      bits | (((1n << BigInt(width)) - (1n << BigInt(piece.width))) << BigInt(low)),
    0n,
  );
  return beat.with({ data: beat.data.xor(mask) });
}

function entryOf(h: Harness, plan: StreamPlan, port: AxiStreamSender): Bridge['entry'] {
  const values = fromAxi(h.m.scope(`${plan.name}_entry`), plan, port.fire, port.beat);
  const sop = plan.sop === undefined ? bool.of(true) : values.get(plan.sop)!.any();
  return { fire: port.fire, sop, eop: port.beat.last };
}

/** Carries the beats of an input bundle to its AXI stream, through a register. */
export function inputBridge(
  h: Harness,
  plan: StreamPlan,
  port: AxiStreamSender,
  pins: Pins,
): Bridge {
  const m = h.m.scope(`${plan.name}_bridge`);
  const { accepts, isBusy } = m.wires({ accepts: bool, isBusy: bool });
  const pinValid = plan.valid && pins.read(plan.valid).any();

  /** At ready latency 1 a beat is promised a place a clock ahead, so one register is too few. */
  function staged<S extends Signal>(beats: Stream<S>, isInTurn: Bool): Stream<S> {
    if (plan.readyLatency === 0) {
      accepts.set(beats.ready.and(isInTurn).and(m.domain.inReset.not()));
      if (plan.ready) pins.write(plan.ready, accepts);
      return registerStage(m, 'stage', beats);
    }
    const { output, level } = fifo(m, 'stage', beats, { depth: 4 });
    const ready = level.le(2).and(isInTurn);
    pins.write(plan.ready!, ready);
    accepts.set(m.delay('was_ready', ready, { reset: false }));
    return output;
  }

  function finish({ offered, marked, isInTurn }: BenchSide): Bool {
    const valid = offered ?? pinValid;
    if (valid === undefined) throw new Error(`the bench must call wrapper.send for ${plan.bundle}`);
    const fire = m.name('fire', valid.and(accepts));
    if (offered === undefined && plan.ready === undefined && plan.protocol !== 'avalon-st') {
      m.assert(fire.eq(valid), `${plan.bundle}: the bench must wait for wrapper.send`);
    }

    const beat = withOddPadding(
      plan,
      toAxi(m, plan, fire, (piece) => pins.read(piece)),
    );
    const payload = struct({ beat: typeOf(beat), marked: bool }).of({ beat, marked });
    const waiting = staged(streamOf(m, 'beats', { valid: fire, payload }), isInTurn);
    isBusy.set(waiting.valid);
    h.assertAtEnd(waiting.valid.not(), `${plan.name}: a beat was never taken`);
    const moves = driveAxiStream(
      h,
      plan.name,
      port,
      waiting.map((both) => both.beat),
    );
    return moves.and(waiting.payload.marked);
  }

  // An Avalon driver obeys `accepts`, even of a port that has no ready pin.
  const adapt = (handle: unknown): unknown => ({
    ...(handle as object),
    accepts,
    fire: accepts.and(pinValid!),
  });
  const isUnready = plan.protocol === 'avalon-st' && plan.ready === undefined;
  const entry = entryOf(h, plan, port);
  return { domain: plan.domain, accepts, isBusy, entry, finish, ...(isUnready && { adapt }) };
}

/** Holds each word of a load until the bench's next offer, or the lack of one, says if it is last. */
export function loadBridge(
  h: Harness,
  plan: StreamPlan,
  port: AxiStreamSender,
  pins: Pins,
): Bridge {
  const m = h.m.scope(`${plan.name}_bridge`);
  const accepts = m.wire('accepts', bool);
  const isHolding = m.reg('is_holding', bool, { reset: false });

  function finish({ offered, isInTurn }: BenchSide): undefined {
    if (offered === undefined)
      throw new Error(`the bench must call wrapper.send for ${plan.bundle}`);
    const fire = m.name('fire', offered.and(accepts));
    const beat = withOddPadding(
      plan,
      toAxi(m, plan, fire, (piece) => pins.read(piece)),
    );
    const held = m.reg('held', typeOf(beat));
    const hadGap = m.reg('had_gap', bool, { reset: false });
    const isLast = m.name('is_last', hadGap.or(offered.not()));

    const words = streamOf(m, 'words', { valid: isHolding, payload: held.with({ last: isLast }) });
    const moves = driveAxiStream(h, plan.name, port, words);
    accepts.set(isInTurn.and(isHolding.not().or(moves)));
    m.when(fire, () => held.next(beat));
    isHolding.next(fire.or(isHolding.and(moves.not())));
    hadGap.next(isLast.and(fire.not()));
    h.assertAtEnd(isHolding.not(), `${plan.name}: a word was never taken`);
    return undefined;
  }
  return { domain: plan.domain, accepts, isBusy: isHolding, finish };
}

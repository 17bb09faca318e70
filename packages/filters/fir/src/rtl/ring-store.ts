import { delayLines, simpleRam } from '@ip/blocks';
import { bitsFor, ceilDiv, clog2, range } from '@ip/common';
import {
  bool,
  concat,
  mux,
  pack,
  uint,
  vec,
  type Bool,
  type Builder,
  type Int,
  type UInt,
} from '@ip/hdl';
import { ramStyle } from './plan.js';
import { delayStart, type Store, type StoreContext } from './store.js';
import { lookUpNumber, mapTable, pick, valuesIn, type Table } from './tables.js';

/** Readers of older samples are fed through a delay, so that no ring holds much more than this. */
const wordsPerStretch = 128;

/** A RAM that serves one operand. */
interface Ring {
  /** Frames by which its input is delayed. */
  readonly delay: number;
  /** Counted from the delayed input. */
  readonly ages: Table<number>;
  /** It holds 2^frameBits frames. */
  readonly frameBits: number;
}

function ringFor({ plan }: StoreContext, ages: Table<number>): Ring {
  const { config, schedule } = plan;
  const { perWire } = config.sink;
  const stretch = ceilDiv(wordsPerStretch, perWire);
  const delay = Math.floor(Math.min(...valuesIn(ages)) / stretch) * stretch;
  const oldest = Math.max(...valuesIn(ages)) - delay;

  // The last read comes a clock after the job's last step, and must not meet that clock's write.
  const backlog = schedule.backlog(config.source.perWire * schedule.steps + 1).max;
  return {
    delay,
    ages: mapTable(ages, (age) => (age === undefined ? undefined : age - delay)),
    frameBits: clog2(oldest + 1 + ceilDiv(backlog, perWire)),
  };
}

/** The frame being written, and the newest that the job reads. */
function framePointers(
  m: Builder,
  { plan: { schedule }, sequencer, arrivals }: StoreContext,
  frameBits: number,
): { writing: UInt; newest: UInt; hasWrapped: Bool } {
  const type = uint(frameBits);
  const first = BigInt(schedule.newest(0));
  const writing = m.reg('writing', type, { reset: 0 });
  const newest = m.reg('newest', type, { reset: type.wrap(first) });
  const hasWrapped = m.reg('hasWrapped', bool, { reset: first > type.max });

  const advances = range(schedule.rounds).map((round) => schedule.advance(round));
  const advanceType = uint(bitsFor(BigInt(Math.max(...advances)), false));
  const advance = pick(sequencer.issues[0]!.round, advances, (value) => advanceType.of(value));
  const { advanced } = m.named({ advanced: newest.add(advance) });

  m.when(arrivals.write.and(arrivals.endsFrame), () => writing.next(writing.add(1).truncate(type)));
  m.when(sequencer.endsJob, () => {
    newest.next(advanced.truncate(type));
    hasWrapped.next(hasWrapped.or(advanced.shr(frameBits).any()));
  });
  return { writing, newest, hasWrapped };
}

/** The wires at each delay that some ring needs, from one chain of delay lines. */
function delayedWires(
  m: Builder,
  { plan: { config }, arrivals }: StoreContext,
  wires: readonly Int[],
  rings: readonly Ring[],
): Map<number, readonly Int[]> {
  const delays = [...new Set([0, ...rings.map(({ delay }) => delay)])].sort((a, b) => a - b);
  const delayed = new Map([[0, wires]]);
  delays.slice(1).forEach((delay, index) => {
    const earlier = delays[index]!;
    const depth = (delay - earlier) * config.sink.perWire;
    const style = ramStyle(config, depth * wires[0]!.width);
    const options = { depth, enable: arrivals.write, ram: true, style, start: delayStart(config) };
    delayed.set(delay, delayLines(m, `delay${delay}`, delayed.get(earlier)!, options));
  });
  return delayed;
}

/** A ring buffer in RAM for each table of ages. Values come two clocks after their step. */
export const ringStore: Store = (m, context, wires, ages) => {
  const { plan, sequencer, arrivals, channelMaps } = context;
  const { config } = plan;
  const [issue, , ready] = sequencer.issues;
  const rings = ages.map((table) => ringFor(context, table));
  const frameBits = Math.max(...rings.map((ring) => ring.frameBits));
  const { writing, newest, hasWrapped } = framePointers(m, context, frameBits);
  const delayed = delayedWires(m, context, wires, rings);

  const reads = rings.map((ring, index) => {
    const scope = m.scope(`read${index}`);
    const { frame } = scope.named({ frame: newest.sub(lookUpNumber(ring.ages, issue!)) });
    // A RAM cannot be reset, so a frame from before the first is read as zero instead.
    const isReal = hasWrapped.or(frame.ge(0));
    return {
      frame: scope.delay('address', frame.bits.resize(ring.frameBits)),
      isReal: config.resetClearsHistory
        ? scope.delay('isReal2', scope.delay('isReal1', isReal))
        : bool.of(true),
    };
  });

  return channelMaps.map((channels, group) => {
    const { inputGroups } = channels;
    const slot = m.delay(`slot${group}`, channels.inputSlot(issue!.slot));

    return rings.map((ring, index) => {
      const depth = 2 ** (ring.frameBits + slot.width);
      const data = pack(inputGroups.map((input) => delayed.get(ring.delay)![input]!));
      const address = concat(writing.truncate(ring.frameBits), arrivals.slot);
      const word = simpleRam(m, `ring${group}_${index}`, {
        depth,
        write: { address, data, enable: arrivals.write },
        read: { address: concat(reads[index]!.frame, slot) },
        initial: config.resetClearsHistory ? undefined : [],
        style: ramStyle(config, depth * data.width),
      });

      const values = word.as(vec(wires[0]!.type, inputGroups.length));
      const value = channels.fromInputGroup(ready!.slot, (input) =>
        values.at(inputGroups.indexOf(input)),
      );
      return channels.unlessSpare(ready!.slot, mux(reads[index]!.isReal, value, 0));
    });
  });
};

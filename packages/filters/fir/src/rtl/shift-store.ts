import { range } from '@ip/common';
import { select, uintUpTo, type Builder, type Int } from '@ip/hdl';
import { historyStart, type StoreContext } from './store.js';

/**
 * Shift registers in which samples wait for their job. On the first step of each slot, with no
 * latency, it gives each output group the newest `count` samples of that slot's channel.
 */
export function shiftStore(
  m: Builder,
  { plan, sequencer, arrivals, channelMaps }: StoreContext,
  wires: readonly Int[],
  count: number,
): Int[][] {
  const { config, schedule } = plan;
  const { perWire, lanes, groups } = config.sink;
  const { min, max } = schedule.backlog((config.source.perWire - 1) * schedule.steps);
  // A sample lies further down the line by what has come since: the rest of its frame, and the backlog.
  const positions = max - min + perWire;
  const length = min + positions + (count - 1) * perWire;

  const lines = range(groups).map((group) => {
    const line: Int[] = wires.slice(group * lanes, (group + 1) * lanes).reverse();
    m.when(arrivals.write, () => {
      for (let place = 0; place < length; place++) {
        line.push(m.delay(`wire${group}_${place}`, line[place]!, historyStart(config)));
      }
    });
    return line.slice(lanes);
  });

  const { slot } = sequencer.issues[0]!;
  const type = uintUpTo(positions - 1);
  const backlog = sequencer.backlog.bits.resize(type);
  return channelMaps.map((channels, group) => {
    const line = range(length).map((place) =>
      channels.fromInputGroup(slot, (input) => lines[input]![place]!),
    );
    const lastOfFrame = backlog.addWrap(type.wrap(BigInt(perWire - 1 - min)));
    const position = lastOfFrame.subWrap(channels.inputSlot(slot).resize(type));
    const named = m.name(`position${group}`, position);

    return range(count).map((age) => {
      const first = min + age * perWire;
      return channels.unlessSpare(slot, select(named, line.slice(first, first + positions)));
    });
  });
}

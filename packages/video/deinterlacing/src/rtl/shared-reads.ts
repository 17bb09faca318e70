import type { AvalonMaster } from '@ip/avalon';
import { fifo, fifoLatency, streamOf } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, mux, struct, type Builder } from '@ip/hdl';
import { delayed, type VideoMaster } from '@ip/video';

/** Two read masters on one port, which take turns by bursts. Each keeps a FIFO of its own. */
export function sharedReads(m: Builder, master: VideoMaster): [VideoMaster, VideoMaster] {
  const { name, port, domain } = master;
  const bus = (domain === undefined ? m : m.in(domain)).scope(`${name}_share`);
  const type = struct({
    read: bool,
    address: port.command.address.type,
    burstCount: port.command.burstCount.type,
  });
  const commands = range(2).map((index) => bus.wire(`command${index}`, type));
  const isSecond = bus.reg('is_second', bool, { reset: false });
  const { read, address, burstCount } = mux(isSecond, commands[1]!, commands[0]!);
  isSecond.next(isSecond.xor(read.not().or(port.reads)));

  const burst = struct({ isSecond: bool, burstCount: burstCount.type }).of({
    isSecond,
    burstCount,
  });
  const asked = streamOf(bus, 'asked', { valid: port.reads, payload: burst });
  const depth = port.options.maxPendingReads;
  const owed = fifo(bus, 'owed', asked, { depth }).output;
  port.drive({ read: read.and(asked.ready), address, burstCount });

  // Data may come one clock after its read, which is before a FIFO in RAM shows whose it is.
  const isLate = fifoLatency({ depth }) > 1;
  const returns = isLate ? bus.delay('returns', port.returns, { reset: false }) : port.returns;
  const readData = delayed(bus, 'data', port.reply.readData, Number(isLate));
  const returned = bus.reg('returned', burstCount.type, { reset: 0 });
  const following = returned.addWrap(1);
  owed.ready.set(returns.and(following.eq(owed.payload.burstCount)));
  bus.when(returns, () => returned.next(mux(owed.ready, 0, following)));

  const side = (index: number): VideoMaster => {
    const own: AvalonMaster = {
      ...port,
      reply: { ...port.reply, readData },
      reads: port.reads.and(isSecond.eq(index === 1)),
      returns: returns.and(owed.payload.isSecond.eq(index === 1)),
      drive: (lines) =>
        commands[index]!.set({
          read: lines.read!,
          address: lines.address!,
          burstCount: lines.burstCount!,
        }),
    };
    return { ...master, name: `${name}${index}`, port: own };
  };
  return [side(0), side(1)];
}

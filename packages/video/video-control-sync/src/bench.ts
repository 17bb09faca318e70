import { checkAvalonMm, type AvalonReceiver, type AvalonSlave } from '@ip/avalon';
import type { Harness, Tables } from '@ip/bench';
import type { Codec } from '@ip/core';
import { allOf, uint, uintUpTo, mux } from '@ip/hdl';
import type { Bool, Outside, PortSpecs, UInt } from '@ip/hdl';
import { connectVideo, packetTypes, videoCodec, videoLines } from '@ip/video';
import type { VideoEvent } from '@ip/video';
import { withoutWrites, type MasterWrite, type SyncResult } from './events.js';
import { interruptPin, type ControlSyncConfig } from './params.js';

/** The bench's slave keeps a write waiting no longer, so that silence still means the end. */
const longestWait = 3;

/** It leaves room for a bus wrapper round the master. */
export const quietClocks = ({ entries }: ControlSyncConfig): number =>
  16 + entries * (longestWait + 13);

export function connect(h: Harness, dut: Outside<PortSpecs>, config: ControlSyncConfig): void {
  const { m } = h;
  const marksFrom = { input: 2, output: 2 };
  connectVideo(h, dut, config.links, { quietClocks: quietClocks(config), marksFrom });

  const { fire, beat } = dut.dout as AvalonReceiver<UInt>;
  const frame = m.reg('frames_begun', uint(32), { reset: 0 });
  const begins = allOf([fire, beat.sop, beat.data.truncate(4).eq(packetTypes.video)]);
  m.when(begins, () => frame.next(frame.addWrap(1)));

  const slave = dut.master_av as AvalonSlave;
  const waited = m.reg('master_waited', uintUpTo(longestWait), { reset: 0 });
  const waits = m.name('master_waits', h.stall('master_wait').and(waited.ne(longestWait)));
  waited.next(mux(waits, waited.addWrap(1), 0));
  slave.drive({ waitRequest: waits });
  checkAvalonMm(m, 'master_av', slave);
  const { address, writeData: data } = slave.command;
  h.capture('master_av', slave.writes, { address, data, frame });

  const isHigh = dut[interruptPin] as Bool;
  const rises = isHigh.and(m.delay('interrupt_was_high', isHigh, { reset: false }).not());
  m.assert(rises.and(slave.command.write).not(), 'the interrupt came before the last write');
}

function writesIn({ master_av: writes }: Tables): MasterWrite[] {
  const column = (values: Iterable<number | bigint> = []): number[] => Array.from(values, Number);
  const [data, frames] = [column(writes?.data), column(writes?.frame)];
  return column(writes?.address).map((address, row) => ({
    kind: 'masterWrite',
    address,
    data: data[row]!,
    frame: frames[row]!,
  }));
}

export function codec({ links }: ControlSyncConfig): Codec<readonly VideoEvent[], SyncResult[]> {
  const video = videoCodec(links);
  return { ...video, decode: (captured) => [...video.decode(captured), ...writesIn(captured)] };
}

export function lines(output: readonly SyncResult[][], { links }: ControlSyncConfig): string[] {
  const writes = output
    .flat()
    .filter((result) => result.kind === 'masterWrite')
    .map(({ frame, address, data }) => `before frame ${frame}, ${data} is written to ${address}`);
  return [...videoLines(links, withoutWrites(output.flat())), ...writes];
}

import { avalonSink, avalonSlave } from '@ip/avalon';
import { bitsFor } from '@ip/common';
import { bool, inDomain, input, output, uint } from '@ip/hdl';
import { clockedStream, totalLines, videoOutput } from '@ip/raster';
import { busOptions } from '@ip/video';
import type { ClockedOutputConfig } from './params.js';

/** SDI numbers its lines in 11 bits. */
function lineNumberBits({ mode, runtimeControl }: ClockedOutputConfig): number {
  return runtimeControl ? 16 : Math.max(11, bitsFor(BigInt(totalLines(mode)), false));
}

export function ports(config: ClockedOutputConfig) {
  const { wiring, runtimeControl, acceptSync, stdWidth } = config;
  const [bus] = config.links.buses;
  const flag = videoOutput(config, bool);
  const separate = wiring.isEmbedded ? undefined : flag;
  const controlled = runtimeControl ? flag : undefined;
  const ofAnyClock = acceptSync ? inDomain(null, input(bool)) : undefined;
  return {
    is: avalonSink({ ...clockedStream(config.format), looseFraming: true }),
    av: bus && avalonSlave(busOptions(bus)),
    status_update_int: runtimeControl ? output(bool) : undefined,
    sof: ofAnyClock,
    sof_locked: ofAnyClock,
    vid_data: videoOutput(config, uint(wiring.bits * wiring.lanes)),
    vid_datavalid: flag,
    vid_h_sync: separate,
    vid_v_sync: separate,
    vid_f: separate,
    vid_h: separate,
    vid_v: separate,
    vid_trs: wiring.isEmbedded ? flag : undefined,
    vid_ln: wiring.isEmbedded ? videoOutput(config, uint(lineNumberBits(config))) : undefined,
    vid_std: stdWidth > 0 ? videoOutput(config, uint(stdWidth)) : undefined,
    vid_mode_change: controlled,
    underflow: controlled,
    vid_sof: controlled,
    vid_sof_locked: controlled,
    vcoclk_div: controlled,
  };
}

export type OutputPorts = ReturnType<typeof ports>;

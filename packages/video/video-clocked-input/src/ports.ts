import { avalonSlave, avalonSource } from '@ip/avalon';
import { bool, output, uint } from '@ip/hdl';
import { clockedStream, videoInput, videoOutput } from '@ip/raster';
import { busOptions } from '@ip/video';
import type { ClockedInputConfig } from './params.js';

export function ports(config: ClockedInputConfig) {
  const { wiring, runtimeControl, hasStream } = config;
  const [bus] = config.links.buses;
  const [flagIn, flagOut] = [videoInput(config, bool), videoOutput(config, bool)];
  const separate = wiring.isEmbedded ? undefined : flagIn;
  const genlock = config.hasSyncOutputs ? flagOut : undefined;
  return {
    vid_data: videoInput(config, uint(wiring.bits * wiring.lanes)),
    vid_datavalid: flagIn,
    vid_locked: flagIn,
    vid_h_sync: separate,
    vid_v_sync: separate,
    vid_f: separate,
    vid_hd_sdn: config.layoutSwitching ? flagIn : undefined,
    vid_std: runtimeControl ? videoInput(config, uint(config.stdWidth)) : undefined,
    is: hasStream ? avalonSource(clockedStream(config.format)) : undefined,
    av: bus && avalonSlave(busOptions(bus)),
    status_update_int: runtimeControl ? output(bool) : undefined,
    overflow: runtimeControl && hasStream ? flagOut : undefined,
    sof: genlock,
    sof_locked: genlock,
    refclk_div: genlock,
  };
}

export type InputPorts = ReturnType<typeof ports>;

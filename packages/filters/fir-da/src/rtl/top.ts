import { bool, type Builder } from '@ip/hdl';
import type { FirDaConfig } from '../config.js';
import { cycleCounter, restartedBy } from './control.js';
import { datapath } from './datapath.js';
import { driveOutputs } from './output.js';
import { planOf } from './plan.js';
import type { FirDaInside } from './ports.js';
import { reload } from './reload.js';
import { serialiser, type Builders } from './serialiser.js';

export function rtl(outer: Builder, io: FirDaInside, config: FirDaConfig): void {
  const plan = planOf(config);
  const isReset = outer.domain.inReset;
  const reloads = io.COEF_LD ?? bool.of(false);
  const { restarts } = outer.named({ restarts: isReset.or(reloads) });
  const m: Builders = {
    data: outer,
    history: restartedBy(outer, reloads),
    control: restartedBy(outer, restarts),
  };

  const pins = { starts: reloads, isReset, writes: io.LD_WE!, word: io.LD_DIN! };
  const loader = config.reloadable ? reload(m.control.scope('reload'), plan, pins) : undefined;

  const { takes } = outer.named({ takes: io.ND.and(io.RFD) });
  const words = serialiser(m, plan, io.DIN, takes);
  io.RFD.set(words.hasRoom.and(restarts.or(loader?.isBusy ?? false).not()));
  io.SEL_I?.set(cycleCounter(m.control, 'inputChannel', config.channels, takes).value);

  driveOutputs(m.control, io, config, datapath(m, plan, words, loader?.writes));
}

import { anyOf, mux, uint, type Bool, type Builder, type Int } from '@ip/hdl';
import type { FirDaConfig } from '../config.js';
import { cycleCounter, flagPipeline, stateReg } from './control.js';
import type { Results } from './datapath.js';
import type { FirDaInside } from './ports.js';

/** An interpolator's arms finish together; this shows them one after another. */
function commutate(m: Builder, { isValid, sums }: Results): { isShown: Bool; sum: Int } {
  const sum = sums.reduceRight((later, own, arm) =>
    mux(isValid, own, m.delay(`waiting${arm + 1}`, later)),
  );
  return { isShown: anyOf(flagPipeline(m, 'showsArm', isValid, sums.length - 1)), sum };
}

/** Drives the output pins, in the domain that a reset or a reload restarts. */
export function driveOutputs(
  m: Builder,
  io: FirDaInside,
  config: FirDaConfig,
  results: Results,
): void {
  const { isShown, sum } = commutate(m, results);
  const channel = io.SEL_O && cycleCounter(m, 'outputChannel', config.channels, isShown).value;
  const isAllowed = io.COEF_LD?.not() ?? true;
  const sumPin = (io.DOUT ?? io.DOUT_Q)!;

  if (!config.registerOutput) {
    io.RDY.set(isShown.and(isAllowed));
    sumPin.set(sum);
    io.DOUT_I?.set(results.centre!);
    io.SEL_O?.set(channel!);
    return;
  }

  io.RDY.set(flagPipeline(m, 'isReady', isShown, 1)[1]!.and(isAllowed));
  const loads = m.name('outputLoads', isShown.and(m.domain.inReset.not()));
  const held = (name: string, value: Int): Int => {
    const register = m.reg(name, value.type, { initial: 0 });
    m.when(loads, () => register.next(value));
    return register;
  };
  sumPin.set(held('heldSum', sum));
  io.DOUT_I?.set(held('heldCentre', results.centre!));
  if (channel !== undefined) {
    const shown = stateReg(m, 'heldChannel', uint(channel.width), 0);
    m.when(isShown, () => shown.next(channel));
    io.SEL_O!.set(shown);
  }
}

import { anyOf, bool, mux, pack, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../params.js';
import { stateTimer } from './delays.js';

/** PWIDTH_OVRIDE. */
const overrides = { lane0: 2, lane2: 3 } as const;

export interface InitializationInputs {
  /** Of lanes 0 and 2. */
  readonly hasSync: readonly [Bool, Bool];
  readonly isAligned: Bool;
  readonly override: UInt;
  readonly restarts: Bool;
  readonly isShortened: Bool;
}

export interface Mode {
  readonly isSilent: Bool;
  readonly isInitialized: Bool;
  /** One lane carries the whole stream. */
  readonly isNarrow: Bool;
  readonly usesLane2: Bool;
  readonly drivers: UInt;
}

/** The port's initialization machine. Its results come from registers. */
export function initialize(m: Builder, c: Config, inputs: InitializationInputs): Mode {
  const { isAligned, override, restarts, isShortened } = inputs;
  const [sync0, sync2] = inputs.hasSync;
  const hasFour = c.lanes === 4;
  const state = m.fsm('state', ['silent', 'seek', 'lane0', 'lane2', 'discovery', 'wide']);
  const passed = stateTimer(m, c, hasFour ? ['silence', 'discovery'] : ['silence'], {
    state,
    restarts,
    isShortened,
  });
  const go = (condition: Bool, to: typeof state.literal): void => {
    m.when(condition, () => state.next(to));
  };
  const hasSome = sync0.or(sync2);

  m.when(state.eq('silent'), () => go(passed.silence, 'seek'));
  m.when(state.eq('lane0'), () => go(sync0.not(), 'silent'));
  if (hasFour) {
    const forcesLane2 = override.eq(overrides.lane2);
    const isForced = forcesLane2.or(override.eq(overrides.lane0));
    m.switch(state, {
      seek() {
        go(sync2, 'lane2');
        go(sync0.and(forcesLane2.not()), 'lane0');
        go(hasSome.and(isForced.not()), 'discovery');
      },
      discovery() {
        m.when(passed.discovery, () => state.next(mux(sync0, 'lane0', state.type.of('lane2'))));
        go(isAligned, 'wide');
        go(hasSome.not(), 'silent');
      },
      wide() {
        go(isAligned.not(), 'discovery');
        go(hasSome.not(), 'silent');
      },
      lane2: () => go(sync2.not(), 'silent'),
    });
  } else {
    go(state.eq('seek').and(sync0), 'lane0');
  }
  go(restarts, 'silent');

  const isIn = (name: string, ...states: (typeof state.literal)[]): Bool =>
    m.delay(name, anyOf(states.map((each) => state.eq(each))), {
      reset: states.includes('silent'),
    });
  const isSilent = isIn('is_silent', 'silent');
  const drivesOdd = isIn('drives_odd', 'discovery', 'wide');
  return {
    isSilent,
    isInitialized: isIn('is_initialized', 'lane0', 'lane2', 'wide'),
    isNarrow: hasFour ? isIn('is_narrow', 'lane0', 'lane2') : bool.of(true),
    usesLane2: hasFour ? isIn('uses_lane2', 'lane2') : bool.of(false),
    drivers: pack([isSilent.not(), drivesOdd, isSilent.not(), drivesOdd].slice(0, c.lanes)),
  };
}

import type { LaneReceiver } from './lanes.js';

/** A 1x port is in `lane0` once it is initialized. */
export type InitState = 'silent' | 'seek' | 'discovery' | 'fourLanes' | 'lane0' | 'lane2';

export interface InitOptions {
  readonly lanes: 1 | 4;
  readonly silentClocks?: number;
  readonly discoveryClocks?: number;
}

export class Initialization {
  state: InitState = 'silent';
  /** Keeps a 4x port to one lane. */
  forcedLane: 0 | 2 | undefined;
  private clocks = 0;

  constructor(
    private readonly options: InitOptions,
    private readonly receiver: LaneReceiver,
  ) {}

  get isInitialized(): boolean {
    return this.state === 'fourLanes' || this.state === 'lane0' || this.state === 'lane2';
  }

  drives(lane: number): boolean {
    if (this.state === 'discovery' || this.state === 'fourLanes') return true;
    return this.state !== 'silent' && lane % 2 === 0;
  }

  tick(): void {
    this.clocks++;
  }

  update(): void {
    const next = this.nextState();
    if (next !== undefined) this.enter(next);
  }

  enter(state: InitState): void {
    this.state = state;
    this.clocks = 0;
  }

  private nextState(): InitState | undefined {
    const { lanes, silentClocks = 32, discoveryClocks = 2000 } = this.options;
    const { receiver, clocks, forcedLane } = this;
    const [has0, has2] = [receiver.isSynced(0), receiver.isSynced(2)];
    switch (this.state) {
      case 'silent':
        return clocks >= silentClocks ? 'seek' : undefined;
      case 'seek':
        if (lanes === 4 && forcedLane === undefined) return has0 || has2 ? 'discovery' : undefined;
        if (has0 && forcedLane !== 2) return 'lane0';
        return has2 ? 'lane2' : undefined;
      case 'discovery':
        if (receiver.isAligned) return 'fourLanes';
        if (!has0 && !has2) return 'silent';
        if (clocks < discoveryClocks) return undefined;
        return has0 ? 'lane0' : 'lane2';
      case 'fourLanes':
        if (receiver.isAligned) return undefined;
        return has0 || has2 ? 'discovery' : 'silent';
      case 'lane0':
        return has0 ? undefined : 'silent';
      case 'lane2':
        return has2 ? undefined : 'silent';
    }
  }
}

// From raw bits to columns: comma alignment, lane synchronization and deskew.
import { range } from '@ip/common';
import { CommaAligner, Decoder8b10b } from '@ip/line-coding';
import { idles, illegal, type Column } from './characters.js';

export interface LaneOptions {
  readonly lanes: 1 | 4;
  /** Code groups on each lane in a clock. */
  readonly groups: number;
}

export class LaneSync {
  isSynced = false;
  private commas = 0;
  private invalids = 0;
  private valids = 0;

  /** Takes a character, or undefined for an invalid group. */
  push(character: number | undefined): void {
    if (character === undefined) {
      this.valids = 0;
      if (!this.isSynced || ++this.invalids === 3) this.lose();
    } else if (!this.isSynced) {
      this.isSynced = character === idles.K && ++this.commas === 127;
    } else if (this.invalids > 0 && ++this.valids === 255) {
      this.invalids--;
      this.valids = 0;
    }
  }

  lose(): void {
    this.isSynced = false;
    this.commas = 0;
    this.invalids = 0;
  }
}

export class LaneAlignment {
  isAligned = false;
  private wholeColumns = 0;

  push(column: Column): void {
    const aligns = column.filter((character) => character === idles.A).length;
    if (aligns === column.length) {
      if (++this.wholeColumns >= 4) this.isAligned = true;
    } else if (aligns > 0) {
      if (this.wholeColumns < 4) this.isAligned = false;
      this.wholeColumns = 0;
    }
  }

  lose(): void {
    this.isAligned = false;
    this.wholeColumns = 0;
  }
}

const mostSkew = 7;

class Lane {
  readonly sync = new LaneSync();
  /** The newest first. */
  readonly history = Array<number>(mostSkew + 1).fill(illegal);
  private readonly aligner = new CommaAligner();
  private readonly decoder = new Decoder8b10b();
  private hasSignal = false;
  private groups: number[] = [];

  load(bits: bigint, width: number, hasSignal: boolean): void {
    if (hasSignal !== this.hasSignal) this.sync.lose();
    this.hasSignal = hasSignal;
    this.aligner.isFrozen = this.sync.isSynced;
    this.groups = this.aligner.push(bits, width);
  }

  /** A clock in which the aligner moved may be a group short. */
  step(): void {
    const group = this.groups.shift();
    const decoded = group === undefined ? undefined : this.decoder.decode(group);
    const character = decoded?.error === undefined ? decoded?.character : undefined;
    this.sync.push(this.hasSignal ? character : undefined);
    this.history.pop();
    this.history.unshift(character ?? illegal);
  }
}

export class LaneReceiver {
  private readonly lanes: readonly Lane[];
  private readonly alignment = new LaneAlignment();
  private delays = [0, 0, 0, 0];

  constructor(private readonly options: LaneOptions) {
    this.lanes = range(options.lanes).map(() => new Lane());
  }

  get isAligned(): boolean {
    return this.alignment.isAligned;
  }

  isSynced(lane: number): boolean {
    return this.lanes[lane]?.sync.isSynced ?? false;
  }

  /** Takes a clock's bits, and gives each column of all lanes while the state is as it left it. */
  *push(bits: readonly bigint[], signalDetect?: readonly boolean[]): Generator<Column> {
    const { lanes, options } = this;
    lanes.forEach((lane, index) =>
      lane.load(bits[index]!, 10 * options.groups, signalDetect?.[index] ?? true),
    );
    for (let slot = 0; slot < options.groups; slot++) {
      for (const lane of lanes) lane.step();
      yield this.deskew();
    }
  }

  private deskew(): Column {
    const { lanes, alignment } = this;
    if (lanes.length === 1 || !lanes.every(({ sync }) => sync.isSynced)) {
      alignment.lose();
      return lanes.map(({ history }) => history[0]!);
    }
    const ages = lanes.map(({ history }) => history.indexOf(idles.A));
    if (!alignment.isAligned && Math.min(...ages) === 0) this.delays = ages;
    const column = lanes.map(({ history }, index) => history[this.delays[index]!]!);
    alignment.push(column);
    return column;
  }

  /** One lane's newest character, which deskew has not delayed. */
  characterOn(lane: number): number {
    return this.lanes[lane]!.history[0]!;
  }
}

import { range, wrapTo } from '@ip/common';
import type { RegisterFile } from '@ip/video';
import { tapRegisterName, writableDirections, type ScalerConfig } from '../registers.js';
import { storedPhases, type Direction, type Table } from '../scaling.js';

/** The coefficient memories. A table is replaced, not changed, so one that is the same is equal. */
export class Banks {
  private readonly tables: Record<Direction, Table[]> = { horizontal: [], vertical: [] };

  constructor(private readonly config: ScalerConfig) {
    const { method, sharesTables } = config.scaling;
    if (method.kind !== 'polyphase') return;
    const filled = (direction: Direction): Table[] =>
      range(method[direction].banks).map(() => method[direction].table);
    this.tables.horizontal = filled('horizontal');
    this.tables.vertical = sharesTables ? this.tables.horizontal : filled('vertical');
  }

  /** Undefined for a filter with no table. A bank past the last counts as the last. */
  chosen(direction: Direction, registers: RegisterFile | undefined): Table | undefined {
    const banks = this.tables[direction];
    const bank = this.config.scaling.hasRuntimeTables
      ? registers!.value(`${direction}ReadBank`)
      : 0;
    return banks[Math.min(bank, banks.length - 1)];
  }

  /** Commits the tap registers, if the write was to a phase register. */
  written(address: number, registers: RegisterFile): void {
    const { scaling, addresses } = this.config;
    const direction = writableDirections(scaling).find((each) => addresses[each].phase === address);
    if (direction === undefined || scaling.method.kind !== 'polyphase') return;
    const filter = scaling.method[direction];
    const [bank, phase] = [
      registers.value(`${direction}WriteBank`),
      registers.value(`${direction}Phase`),
    ];
    if (bank >= filter.banks || phase >= storedPhases(filter)) return;

    const taps = registers
      .values(tapRegisterName(addresses, direction))
      .slice(0, filter.taps)
      .map((bits) => Number(wrapTo(filter.format, BigInt(bits))));
    const banks = this.tables[direction];
    banks[bank] = banks[bank]!.map((row, index) => {
      if (index === phase) return taps;
      return filter.isSymmetric && index === filter.phases - phase ? taps.toReversed() : row;
    });
  }
}

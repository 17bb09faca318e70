import { synchronize } from '@ip/blocks';
import { anyOf, bool, mux, reduceTree, reg, uint } from '@ip/hdl';
import type { Bool, Builder, Reg, Signal, UInt, Wire } from '@ip/hdl';
import type { LinkPins } from './ports.js';

/** The register bus: a four-phase handshake from any clock. Addresses here are in bytes. */
export class AirBus {
  /** What is being written. */
  readonly data: UInt;
  /** High for one clock, before `dtack` rises. */
  readonly answers: Wire<Bool>;
  private readonly m: Builder;
  private readonly address: UInt;
  private readonly isRead: Bool;
  private readonly isSelected: Bool;
  private readonly isPending: Bool;
  private readonly isAnswered: Reg<Bool>;
  private readonly shown: UInt[] = [];
  private readonly holds: Bool[] = [];

  constructor(
    builder: Builder,
    private readonly io: LinkPins,
  ) {
    const m = (this.m = builder.scope('bus'));
    this.isSelected = synchronize(m, 'selected', io.sel, { reset: false });
    // These have stood still for two clocks by the time that `sel` has crossed.
    this.address = m.delay('address', io.addr, { crossing: 'data' });
    this.data = m.delay('data', io.wdata, { crossing: 'data' });
    this.isRead = m.delay('is_read', io.read, { crossing: 'data' });
    this.isAnswered = m.reg('is_answered', bool, { reset: false });
    this.isPending = m.name('is_pending', this.isSelected.and(this.isAnswered.not()));
    this.answers = m.wire('answers', bool);
  }

  writes(address: number): Bool {
    return this.isPending.and(this.isRead.not()).and(this.isAt(address));
  }

  /** High until the read is answered or abandoned. */
  reads(address: number): Bool {
    return this.isPending.and(this.isRead).and(this.isAt(address));
  }

  /** Makes a value readable, from bit `low` up. */
  show(address: number, low: number, value: Signal): void {
    this.shown.push(mux(this.isAt(address), value.bits.shl(low).extend(32), 0));
  }

  field(name: string, address: number, low: number, width: number, reset: number): Reg<UInt> {
    const field = this.m.reg(name, uint(width), { reset });
    this.m.when(this.writes(address), () => field.next(this.data.slice(low + width - 1, low)));
    this.show(address, low, field);
    return field;
  }

  flag(name: string, address: number, bit: number, reset: boolean): Reg<Bool> {
    const flag = this.m.reg(name, bool, { reset });
    this.m.when(this.writes(address), () => flag.next(this.data.bit(bit)));
    this.show(address, bit, flag);
    return flag;
  }

  /** A bit that `event` sets and that writing 1 clears. Returns the pulse that clears it. */
  sticky(name: string, address: number, bit: number, event: Bool): Bool {
    const flag = this.m.reg(name, bool, { reset: false });
    const clears = this.writes(address).and(this.data.bit(bit));
    flag.next(event.or(flag.and(clears.not())));
    this.show(address, bit, flag);
    return clears;
  }

  /** Withholds `dtack`. */
  holdWhile(waits: Bool): void {
    this.holds.push(waits);
  }

  /** Call it once every register is declared. */
  finish(): void {
    const { m, io, answers, isSelected, isAnswered } = this;
    const { result } = m.regs({ result: reg(uint(32), { reset: 0 }) });
    answers.set(this.isPending.and(anyOf(this.holds).not()));
    isAnswered.next(isSelected.and(isAnswered.or(answers)));
    m.when(answers.and(this.isRead), () => result.next(reduceTree(this.shown, (a, b) => a.or(b))));
    m.when(isSelected.not(), () => result.next(0));
    io.rdata.set(result);
    io.dtack.set(isAnswered);
  }

  private isAt(address: number): Bool {
    return this.address.eq(address / 4);
  }
}

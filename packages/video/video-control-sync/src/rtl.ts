import { avalonMaster, serveRegisters, type AvalonMaster, type MapSignals } from '@ip/avalon';
import { anyOf, bool, mux, reg, select, uintUpTo } from '@ip/hdl';
import type { Bool, Builder, Inside, PortSpecs, UInt } from '@ip/hdl';
import { isAtMost, processFrames, videoIo, videoPorts, type Frame } from '@ip/video';
import { masterOptions, type ControlSyncConfig } from './params.js';

type Registers = MapSignals<ControlSyncConfig['map']['registers']>;

export function ports({ links }: ControlSyncConfig): PortSpecs {
  return { ...videoPorts(links), master_av: avalonMaster(masterOptions) };
}

/** Whether the frame that is starting calls for the writes. */
function isTrigger(m: Builder, { field, starts }: Frame, config: ControlSyncConfig): Bool {
  const hasChanged = (name: string, length: UInt): Bool => {
    const last = m.reg(name, length.type, { reset: 0 });
    m.when(starts, () => last.next(length));
    return last.ne(length);
  };
  if (config.triggerOnStart) return bool.of(true);
  return anyOf([
    ...(config.triggerOnWidth ? [hasChanged('last_width', field.width)] : []),
    ...(config.triggerOnHeight ? [hasChanged('last_height', field.height)] : []),
  ]);
}

/** Makes the writes from a copy of the entries, so that software can never tear one. */
function writeEntries(
  m: Builder,
  master: AvalonMaster,
  { frame, registers, triggers }: { frame: Frame; registers: Registers; triggers: Bool },
): { isBusy: Bool; finishes: Bool } {
  const entries = registers.data.length;
  const countType = uintUpTo(entries);
  const asked = registers.count.value;
  const count = frame.latch(
    'count',
    mux(isAtMost(asked, entries), asked.truncate(countType), entries),
  );
  const { isBusy, done } = m.regs({ isBusy: reg(bool, { reset: false }), done: reg(countType) });
  const finishes = m.name('finishes', isBusy.and(done.eq(count)));
  const current = (name: string, values: readonly UInt[]): UInt =>
    select(
      done.truncate(uintUpTo(entries - 1)),
      values.map((value, index) => frame.latch(`${name}${index}`, value)),
    );

  const [words, data] = [
    registers.address.map(({ word }) => word),
    registers.data.map(({ value }) => value),
  ];
  master.drive({
    write: isBusy.and(finishes.not()),
    address: current('address', words).shl(2),
    writeData: current('data', data),
  });
  isBusy.next(triggers.or(isBusy.and(finishes.not())));
  m.when(isBusy.not(), () => done.next(0)).elseWhen(master.writes, () =>
    done.next(done.addWrap(1)),
  );
  return { isBusy, finishes };
}

export function rtl(m: Builder, pins: Inside<PortSpecs>, config: ControlSyncConfig): void {
  const io = videoIo(config.links, pins);
  const registers = serveRegisters(m, 'control', io.buses[0]!, config.map);
  const { control, interrupt, trigger } = registers;

  processFrames(m, io, { registers }, (frame) => {
    const isArmed = frame.starts.and(trigger.disabled.not());
    const triggers = m.name('triggers', isArmed.and(isTrigger(m, frame, config)));
    if (config.requireRearm) m.when(triggers, () => trigger.disabled.next(true));

    const master = pins.master_av as AvalonMaster;
    const writer = writeEntries(m.scope('writer'), master, { frame, registers, triggers });
    interrupt.written.raised.set(writer.finishes.and(control.interrupts));
    return {
      samples: frame.samples,
      isEmpty: frame.isOpen.not(),
      isPrepared: writer.isBusy.not(),
    };
  });
  io.interrupts[0]!.set(interrupt.written.and(control.interrupts));
}

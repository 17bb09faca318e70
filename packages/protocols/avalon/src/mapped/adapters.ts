import { range } from '@ip/common';
import { bool, mux, uint } from '@ip/hdl';
import type { Bool, Builder, Signal, UInt, Value } from '@ip/hdl';
import { requireWith } from '../require.js';
import { avalonResponses } from './options.js';
import type { AvalonMmLink, AvalonSlave } from './ports.js';

export interface Answer {
  /** The word at the command's address, on the clock that takes the read. */
  readonly readData: Value<UInt>;
  /** Holds the command up. It needs a `waitrequest` port. */
  readonly wait?: Value<Bool>;
  /** By default, okay. */
  readonly response?: Value<UInt>;
}

/**
 * Gives an answer that is ready at once the timing of any port without bursts. With
 * `readdatavalid` or `writeresponsevalid`, it follows the command by one clock.
 */
export function answer(m: Builder, name: string, port: AvalonSlave, given: Answer): void {
  const { readData, wait = false, response = avalonResponses.okay } = given;
  const { maxBurst, dataWidth, readDataValid, writeResponseValid, readLatency } = port.options;
  requireWith(`slave ${name}`, maxBurst > 1, 'a port without bursts', false);

  const scope = m.scope(name);
  const latency = readDataValid || writeResponseValid ? 1 : readLatency;
  const delayed = <S extends Signal>(label: string, value: S): S =>
    range(latency).reduce((earlier, stage) => scope.delay(`${label}${stage}`, earlier), value);
  port.drive({
    waitRequest: wait,
    readData: delayed('read_data', uint(dataWidth).of(readData)),
    response: delayed('response', uint(2).of(response)),
    readDataValid: readDataValid && scope.delay('was_read', port.reads, { reset: false }),
    writeResponseValid:
      writeResponseValid && scope.delay('was_written', port.writes, { reset: false }),
  });
}

/** Where in its burst the word that is offered for writing lies. */
export interface BurstPlace {
  /** No write burst is under way, so a command's address and length count. */
  readonly isFirst: Bool;
  readonly isLast: Bool;
}

/** Follows the write bursts on a link. It drives nothing. */
export function trackWriteBurst(m: Builder, name: string, link: AvalonMmLink): BurstPlace {
  if (link.options.maxBurst === 1) return { isFirst: bool.of(true), isLast: bool.of(true) };

  const scope = m.scope(name);
  const { burstCount } = link.command;
  const toCome = scope.reg('to_come', burstCount.type, { reset: 0 });
  const isFirst = scope.name('is_first', toCome.eq(0));
  const words = scope.name('words', mux(isFirst, burstCount, toCome));
  m.when(link.writes, () => toCome.next(words.subWrap(1)));
  return { isFirst, isLast: scope.name('is_last', words.eq(1)) };
}

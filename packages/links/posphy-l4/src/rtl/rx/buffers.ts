// The Atlantic buffers, and the ports by which the user reads them.
import { atlanticWord, atLeast, serveReads } from '@ip/atlantic';
import { synchronize } from '@ip/blocks';
import { range } from '@ip/common';
import { allOf, anyOf, type Bool, type Builder, type UInt } from '@ip/hdl';
import type { Config } from '../../config.js';
import { userLink, type BufferOutput } from '../shared/buffer.js';
import { checkedBuffer } from '../shared/checker.js';
import { seenFrom } from './crossing.js';
import { isAbove, type Fill } from './port-status.js';
import type { RxIo, RxSetting } from './ports.js';
import type { Words } from './unpack.js';

/** From a read to its parity flag, which follows the data by two. */
const parityClocks = 3;

interface Context {
  readonly system: Builder;
  readonly readerOf: (buffer: number) => Builder;
  readonly settings: Record<RxSetting, UInt>;
}

function serve(
  { system, readerOf, settings }: Context,
  io: RxIo,
  c: Config,
  { n, output, overflow }: { n: number; output: BufferOutput; overflow: Bool },
): void {
  const m = readerOf(n).scope(`a${n}`);
  // These change only in reset, so their bits need not cross together.
  const onReader = (name: string, value: UInt): UInt =>
    value.constant !== undefined || m.domain.sharesClockWith(system.domain)
      ? value
      : synchronize(m, name, value);
  const [port, words] = [io[`a${n}`]!, output.banks[0]!];

  const isFilled = isAbove(c, output.level, onReader('ftl', settings.ctl_ax_ftl), true);
  const eopDav = onReader('eopdav', settings.ctl_ax_fifo_eopdav);
  // An overflow lasts until the buffer is empty, so the reader must be called below the threshold too.
  const showsEnds =
    eopDav.constant === 1n
      ? eopDav.bit(0)
      : eopDav.bit(0).or(seenFrom(m, 'overflow', system, overflow));
  const hasEnd = output.hasEnd.and(showsEnds);
  serveReads(m, 'read', port, words, words.valid.and(isFilled.or(hasEnd)));

  const pulse = (name: string, value: Bool): Bool => m.delay(name, value, { reset: false });
  io[`stat_a${n}_fifo_empty${n}`]!.set(pulse('was_empty', port.ena.and(words.valid.not())));
  io[`err_a${n}_fifo_parity${n}`]?.set(
    range(parityClocks).reduce(
      (flag, stage) => pulse(`was_corrupt${stage}`, flag),
      output.isCorrupt,
    ),
  );
}

export function buffers(
  context: Context,
  io: RxIo,
  c: Config,
  { valid, word, aborts }: Words & { aborts: Bool },
): Fill & { isReady: Bool } {
  const { system, readerOf, settings } = context;
  const isUnknown = valid.and(atLeast(word.adr, c.numPorts));
  io.err_ry_paddr.set(system.delay('bad_address', isUnknown, { reset: false }));

  const { dat, sop, eop, mty, err, par, adr } = word;
  const stored = atlanticWord(userLink(c)).of({
    dat,
    sop,
    eop,
    mty,
    err,
    par,
    adr: c.isShared ? adr : 0,
  });
  const inputs = range(c.buffers).map((n) => {
    const sides = {
      writer: system.scope(`buffer${n}`),
      reader: readerOf(n).scope(`buffer${n}`),
      banks: 1,
    } as const;
    const { input, output } = checkedBuffer(sides, c, {
      word: stored,
      valid: c.isShared ? valid : valid.and(adr.eq(n)),
      isChecking: settings.ctl_ry_errchk_chkpkt.bit(0),
      abort: aborts,
    });
    serve(context, io, c, { n, output, overflow: input.overflow });
    io[`err_ry_fifo_oflw${n}`]!.set(input.overflow);
    io[`err_ry_msop${n}`]!.set(input.msop);
    io[`err_ry_meop${n}`]!.set(input.meop);
    if (c.isShared) io.stat_ry_mp_erradr.set(input.errorPort);
    return input;
  });
  return {
    levels: inputs.map(({ level }) => level),
    hasOverflowed: anyOf(inputs.map(({ overflow }) => overflow)),
    isReady: system.delay('buffers_ready', allOf(inputs.map(({ isReady }) => isReady)), {
      reset: false,
    }),
  };
}

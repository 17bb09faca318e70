// One square of RAM holds A, L, X and the inverse in turn. Each result is written at (r, p) and,
// conjugated, at (p, r), so that a column can be read as a row.
import { simpleRam } from '@ip/blocks';
import { clog2, range } from '@ip/common';
import { bool, concat, mux, pack, select, vec } from '@ip/hdl';
import type { Bool, Builder, UInt } from '@ip/hdl';
import type { InvConfig } from '../params.js';
import type { Control } from './control.js';
import { conjugated } from './elements.js';
import { layoutOf } from './schedule.js';

export interface Write {
  readonly enable: Bool;
  readonly row: UInt;
  readonly column: UInt;
  readonly data: UInt;
}

/** The results for one pivot, from the diagonal down. */
export interface Results {
  readonly valid: Bool;
  readonly row: UInt;
  readonly data: UInt;
}

/** The loads, and the two writes of each result. `drained` marks the last write of a pivot. */
export function writes(
  m: Builder,
  config: InvConfig,
  { pivot, row, column, loads }: Control,
  { datain, results }: { datain: UInt; results: Results },
): { write: Write; drained: Bool } {
  // The mirror image goes first, so that the diagonal is left as it came.
  const mirrors = m.delay('mirrors', results.valid, { reset: false });
  const follows = m.delay('follows', mirrors, { reset: false });
  const [at, data] = [m.reg('row', row.type), m.reg('data', datain.type)];
  m.when(results.valid, () => {
    at.next(results.row);
    data.next(results.data);
  });

  const choose = (loaded: UInt, mirrored: UInt, plain: UInt): UInt =>
    mux(mirrors, mirrored, mux(follows, plain, loaded));
  return {
    write: m.scope('port').named({
      enable: loads.or(mirrors).or(follows),
      row: choose(row, pivot, at),
      column: choose(column, at, pivot),
      data: choose(datain, conjugated(config, data), data),
    }),
    drained: follows.and(at.eq(config.dimension - 1)),
  };
}

/** Each comes a clock after its read. */
export interface Reads {
  /** A word of a row: an element from each bank. */
  readonly word: readonly UInt[];
  /** The same word of the pivot's row, as it was before any of its results. */
  readonly pivotWord: readonly UInt[];
  /** The element that is unloaded, or that of `word` in the bank of the pivot's column. */
  readonly element: UInt;
  /** That element is the one on the diagonal. */
  readonly isDiagonal: Bool;
}

export function memory(m: Builder, config: InvConfig, control: Control, write: Write): Reads {
  const { banks, words } = layoutOf(config);
  const { copies, sweeps, unloads, pivot } = control;
  const bankOf = (column: UInt): UInt => column.truncate(clog2(banks));
  const wordOf = (column: UInt): UInt => column.shr(clog2(banks));
  const { writeAddress, readAddress, reads } = m.named({
    writeAddress: concat(write.row, wordOf(write.column)),
    readAddress: concat(control.row, mux(unloads, wordOf(control.column), control.word)),
    reads: copies.or(sweeps).or(unloads),
  });

  const word = range(banks).map((bank) =>
    simpleRam(m, `bank${bank}`, {
      depth: config.dimension * words,
      write: {
        address: writeAddress,
        data: write.data,
        enable: write.enable.and(bankOf(write.column).eq(bank)),
      },
      read: { address: readAddress, enable: reads, used: bool.of(true) },
    }),
  );

  const pivotWord = simpleRam(m, 'pivot_row', {
    depth: words,
    write: {
      address: m.delay('copied_word', control.word),
      data: pack(word),
      enable: m.delay('copied', copies, { reset: false }),
    },
    read: { address: control.word, enable: sweeps, used: bool.of(true) },
  });

  const chosen = m.delay('chosen_bank', bankOf(mux(unloads, control.column, pivot)));
  return {
    word,
    pivotWord: pivotWord.as(vec(write.data.type, banks)).items,
    element: m.name('element', select(chosen, word)),
    isDiagonal: m.delay('is_diagonal', copies.and(control.word.eq(wordOf(pivot)))),
  };
}

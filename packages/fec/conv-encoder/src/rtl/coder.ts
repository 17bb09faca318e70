import type { Stream } from '@ip/blocks';
import { concat, mux, reg, select, uint, uintUpTo, type Builder, type UInt } from '@ip/hdl';
import type { Code } from '@ip/trellis';
import type { EncoderConfig } from '../params.js';
import { byCode, historyType, wordType, type Step, type Word } from './types.js';

/** `window` is the step's bit above the earlier ones. A short code taps only its top. */
function codedBits(code: Code, window: UInt, data: UInt): UInt {
  const seen = window.shr(window.width - code.constraintLength);
  const outputs = code.polynomials.map((polynomial, index) => {
    const parity = seen.and(polynomial).parity();
    return code.invert[index] === true ? parity.not() : parity;
  });
  return code.mode === 'tcm' ? concat(data.bit(1), ...outputs) : concat(...outputs);
}

/** Which bits each step sends. The pattern restarts with each block. */
function keepMask(m: Builder, steps: Stream<Step>, config: EncoderConfig): UInt {
  const { first, codeSet } = steps.payload;
  const longest = Math.max(...config.codes.map((code) => code.keep.length));
  const nextColumn = m.reg('next_column', uintUpTo(longest - 1));
  const { column } = m.named({ column: mux(first, 0, nextColumn) });
  if (longest > 1) {
    const wraps = byCode(config, codeSet, (code) => column.eq(code.keep.length - 1));
    m.when(steps.fire, () => nextColumn.next(mux(wraps, 0, column.addWrap(1))));
  }

  const mask = uint(config.wordWidth);
  return byCode(config, codeSet, (code) => {
    if (code.mode === 'tcm') return mask.of(0b111);
    return select(
      column,
      code.keep.map((kept) => mask.of(kept)),
    );
  });
}

/** The shift register and its taps. It adds no latency. */
export function coder(m: Builder, steps: Stream<Step>, config: EncoderConfig): Stream<Word> {
  const { data, first, last, codeSet, start } = steps.payload;
  const { history } = m.regs({ history: reg(historyType(config)) });
  const { window } = m.named({ window: concat(data.bit(0), mux(first, start, history)) });
  m.when(steps.fire, () => history.next(window.shr(1)));

  const type = wordType(config);
  const { coded, keep } = m.named({
    coded: byCode(config, codeSet, (code) =>
      codedBits(code, window, data).extend(config.wordWidth),
    ),
    keep: keepMask(m, steps, config),
  });
  const state = byCode(config, codeSet, (code) =>
    window.shr(window.width - code.constraintLength + 1).extend(history.width),
  );
  const point = byCode(config, codeSet, (code) => {
    if (code.mode !== 'tcm') return type.fields.point.zero;
    // The subsets go round the circle in Gray order.
    return concat(coded.slice(2, 1), coded.bit(1).xor(coded.bit(0)));
  });
  return steps.map(() => type.of({ data: coded.and(keep), keep, first, last, point, state }));
}

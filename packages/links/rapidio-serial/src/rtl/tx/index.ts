import { counter } from '@ip/blocks';
import { range } from '@ip/common';
import { bool, defineModule, input, mux, output, pack, select, struct, uint, vec } from '@ip/hdl';
import type { Bool, Builder } from '@ip/hdl';
import { character, characterOf, encodeCharacters, Encoder8b10b, K } from '@ip/line-coding';
import { clearedBy, type TransmitSide } from '@ip/rapidio';
import type { Config } from '../../params.js';
import type { Mode } from '../initialization.js';
import type { Pins } from '../ports.js';
import { lineColumns } from './columns.js';
import { chooseIdles } from './idles.js';

/** A module, so that a transceiver's own encoder can take its place. */
const laneEncoder = defineModule({
  name: 'lane_encoder',
  doc: "8b/10b for one lane's characters, the first in the low bits.",
  ports: (groups: number) => ({
    characters: input(vec(character, groups)),
    groups: output(uint(10 * groups)),
  }),
  rtl: (m, io) => io.groups.set(encodeCharacters(m, 'code', io.characters.items)),
});

const momentType = struct({ lanes: vec(character, 4), isIdle: bool, isFixed: bool });

/** From the link layer's columns to the bits of the lanes. */
export function transmitLanes(
  outer: Builder,
  io: Pins,
  c: Config,
  inputs: { link: TransmitSide; mode: Mode } & Record<'maySend' | 'heardOne' | 'heardSeven', Bool>,
): void {
  const { isSilent, isNarrow, drivers } = inputs.mode;
  const m = clearedBy(outer, isSilent);
  const phase = counter(clearedBy(m, isNarrow.not()), 'phase', { modulus: c.lanes });
  const steps = m.name('steps', isNarrow.not().or(phase.isLast));
  const columns = lineColumns(m, c, inputs.link, { ...inputs, steps, isNarrow });

  const inRow = columns.flatMap(({ characters, isIdle, isFixed }) =>
    characters.items.map((each) =>
      momentType.of({ lanes: range(4).map(() => each), isIdle, isFixed }),
    ),
  );
  const moments = range(c.groups).map((n) => {
    if (c.lanes === 1) return inRow[n]!;
    const single = select(
      phase.value,
      inRow.filter((_, index) => index % c.groups === n),
    );
    const { characters, isIdle, isFixed } = columns[n]!;
    const striped = momentType.of({ lanes: characters, isIdle, isFixed });
    return m.name(`moment${n}`, mux(isNarrow, single, striped));
  });
  const idles = chooseIdles(m.scope('idle'), moments);

  const comma = characterOf(K.k28_5);
  const silence = pack(range(c.groups).map(() => uint(10).of(new Encoder8b10b().encode(K.k28_5))));
  const wasSilent = outer.delay('was_silent', isSilent, { reset: true });
  const lanes = range(c.lanes).map((lane) => {
    const characters = moments.map(({ lanes: all, isIdle, isFixed }, n) => {
      const chosen = mux(isIdle.and(isFixed.not()), idles[n]!, all.at(lane));
      return m.delay(`lane${lane}_character${n}`, chosen, { reset: comma });
    });
    const encoder = m.instance(`encoder${lane}`, laneEncoder, c.groups);
    encoder.characters.set(characters);
    return outer.delay(`lane${lane}`, mux(wasSilent, silence, encoder.groups), { reset: silence });
  });
  io.txBits.set(pack(lanes));
  const driven = outer.delay('driven', drivers, { reset: 0 });
  io.txEnable.set(outer.delay('enables', driven, { reset: 0 }));
}

// What some transceivers have in hard silicon, in modules of their own.
import { anyOf, bool, defineModule, input, output, struct, uint, vec } from '@ip/hdl';
import type { Bool, Struct } from '@ip/hdl';
import { alignCommas, character, decodeGroups, encodeCharacters } from '@ip/line-coding';
import type { Character } from '@ip/line-coding';

export const lanePair = struct({ first: character, second: character, isInvalid: bool });
export type LanePair = Struct<{ first: Character; second: Character; isInvalid: Bool }>;

export const laneEncoder = defineModule({
  name: 'lane_encoder',
  doc: 'The 8b/10b encoder of one lane.',
  ports: () => ({ pair: input(vec(character, 2)), bits: output(uint(20)) }),
  rtl(m, { pair, bits }, pipelined: boolean) {
    bits.set(encodeCharacters(m, 'encoder', pair.items, { pipelined }));
  },
});

export const laneDecoder = defineModule({
  name: 'lane_decoder',
  doc: 'The comma aligner and the 8b/10b decoder of one lane.',
  ports: (mayInvert: boolean) => ({
    bits: input(uint(20)),
    is_frozen: input(bool),
    inverts: mayInvert ? input(bool) : undefined,
    pair: output(lanePair),
    is_misplaced: output(bool),
  }),
  rtl(m, io) {
    const options = { isFrozen: io.is_frozen, inverts: io.inverts, boundary: 'word' } as const;
    const aligned = alignCommas(m, 'aligner', io.bits, options);
    const decoded = decodeGroups(m, 'decoder', aligned.bits);
    const isInvalid = anyOf(decoded.map((each) => each.isInvalid));
    io.pair.set({ first: decoded[0]!.character, second: decoded[1]!.character, isInvalid });
    io.is_misplaced.set(aligned.isMisplaced);
  },
});

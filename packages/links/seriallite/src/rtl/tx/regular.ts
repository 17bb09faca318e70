import type { SlaveSink } from '@ip/atlantic';
import { skidBuffer, streamOf, type Stream } from '@ip/blocks';
import { bool, type Bool, type Builder } from '@ip/hdl';
import type { Config, Port } from '../../config.js';
import { onlyWhile, packetWord } from '../parts.js';
import { framePackets, portRow, type PortRow } from './framer.js';

/** The regular port, which cuts through. */
export function regularRows(
  m: Builder,
  c: Config,
  port: Port,
  writer: SlaveSink,
  isUp: Bool,
): Stream<PortRow> {
  const { word, ena, dav } = writer;
  const missedWord = m.reg('missed_word', bool, { reset: false });
  m.when(ena, () => missedWord.next(dav.not()));
  const written = streamOf(m, 'written', {
    valid: ena.and(isUp),
    payload: word.with({ err: word.err.or(missedWord.and(word.sop.not())) }),
  });
  dav.set(isUp.and(written.ready));

  const words = skidBuffer(m, 'words', written);
  if (port.isStream) return words.map(({ dat }) => portRow(c).zero.with({ dat, filled: c.bytes }));
  const addressed = words.map(({ dat, sop, eop, mty, err, par, adr }) =>
    packetWord(c).of({ dat, sop, eop, mty, err, par, adr: adr.extend(8) }),
  );
  return framePackets(onlyWhile(m, isUp), c, port, addressed);
}

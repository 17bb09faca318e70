import type { Builder } from '@ip/hdl';
import { checkChannel } from '../channel.js';
import type { AxiStreamLink } from './ports.js';

export interface AxiStreamRules {
  /** Allows null bytes anywhere, and not only at the end of a packet's last beat. */
  readonly sparse?: boolean;
}

/** Fails the simulation when the sender on a stream breaks a rule. It drives nothing. */
export function checkAxiStream(
  m: Builder,
  name: string,
  { options, valid, ready, beat }: AxiStreamLink,
  { sparse = false }: AxiStreamRules = {},
): void {
  checkChannel(m, name, { valid, ready, payload: beat });
  if (options.keep !== true || sparse) return;

  const { keep, last } = beat;
  m.when(valid, () => {
    m.assert(last.or(keep.all()), `${name}: a null byte came before the last beat of a packet`);
    const isPacked = keep.bit(0).and(keep.and(keep.addWrap(1)).eq(0));
    m.assert(isPacked, `${name}: the kept bytes do not run unbroken from byte 0`);
  });
}

// Addresses in the ring that holds the survivors, the decoded bits and the estimator's symbols.
import { mux, type UInt } from '@ip/hdl';

/** `address - 1` modulo `size`. */
export function predecessor(address: UInt, size: number): UInt {
  const before = address.subWrap(1);
  return size === 2 ** address.width ? before : mux(address.eq(0), size - 1, before);
}

import type { AddressMap, MappedField } from '@ip/core';
import type { FirConfig } from './config.js';

function accessOf({ isReadable, isWritable }: FirConfig): MappedField['access'] {
  if (!isWritable) return 'readOnly';
  return isReadable ? 'readWrite' : 'writeOnly';
}

/** The coefficient bus: an array of taps for each bank. */
export function registerMaps(config: FirConfig): AddressMap[] {
  const { bus, banks, words, baseAddress } = config;
  if (bus === undefined) return [];

  const tap: MappedField = {
    name: 'tap',
    offset: 0,
    width: config.coefficientWidth,
    signed: true,
    access: accessOf(config),
    resets: [],
    doc: 'A coefficient, which no reset changes',
  };
  const layout = banks.map((_, bank) => ({
    name: `bank${bank}`,
    offset: baseAddress + bank * words,
    isArray: true,
    count: words,
    stride: 1,
    fields: [tap],
    doc: `Bank ${bank}, in tap order`,
  }));
  return [{ name: 'coefficients', ...bus, layout }];
}

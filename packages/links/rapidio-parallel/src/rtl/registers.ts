// The registers that only the parallel port has.
import { dualClockFifo, streamOf, synchronize } from '@ip/blocks';
import { anyOf, bool, mux, struct, uint, vec, type Bool, type Builder } from '@ip/hdl';
import { addresses, oneByOne, type AirBus, type TransmitSide } from '@ip/rapidio';
import type { Classified } from './classify.js';
import { SymbolFields } from './symbols.js';

/** In bytes. */
export const symbolAddresses = {
  TXCTRL: 0x10000,
  TXSYM: 0x10008,
  RXCTRL: 0x10020,
  RXSYM: 0x10028,
} as const;

const symbolBits = 16;
const queueDepth = 16;

/** PCTRL0. */
export function portControl(m: Builder, bus: AirBus, link: TransmitSide): void {
  const { PCTRL0 } = addresses;
  const isOutputEnabled = bus.flag('output_is_enabled', PCTRL0, 30, true);
  const isInputEnabled = bus.flag('input_is_enabled', PCTRL0, 26, true);
  m.when(link.fails, () => {
    isOutputEnabled.next(false);
    isInputEnabled.next(false);
  });
  link.isOutputEnabled.set(isOutputEnabled);
  link.isInputEnabled.set(isInputEnabled);
  link.isDisabled.set(bus.flag('receivers_are_off', PCTRL0, 25, false));
  link.skipsChecks.set(bus.flag('skips_checks', PCTRL0, 23, false));
  bus.flag('forwards_multicast', PCTRL0, 22, false);
}

/** The symbol that software wants sent, until `isSent`. */
export function symbolToInsert(
  m: Builder,
  bus: AirBus,
  isSent: Bool,
): { isWaiting: Bool; symbol: SymbolFields } {
  const { TXCTRL, TXSYM } = symbolAddresses;
  const isWaiting = bus.flag('inserts', TXCTRL, 0, false);
  m.when(isSent, () => isWaiting.next(false));
  return { isWaiting, symbol: new SymbolFields(bus.field('symbol', TXSYM, 0, symbolBits, 0)) };
}

/** Copies received symbols to a queue, which drops what it has no room for. */
export function extractSymbols(
  { rx, tx }: { rx: Builder; tx: Builder },
  bus: AirBus,
  words: readonly Classified[],
  isOn: Bool,
): void {
  const { RXCTRL, RXSYM } = symbolAddresses;
  const isExtracting = bus.flag('extracts', RXCTRL, 0, false);
  const isWanted = isOn.and(synchronize(rx, 'is_wanted', isExtracting, { reset: false }));

  const entry = struct({ valid: bool, payload: uint(symbolBits) });
  const entries = words.map(({ isSymbol, symbol }) =>
    entry.of({ valid: isSymbol.and(symbol.isControl('idle').not()), payload: symbol.bits }),
  );
  const arriving = streamOf(rx, 'arriving', {
    valid: isWanted.and(anyOf(entries.map(({ valid }) => valid))),
    payload: vec(entry, words.length).of(entries),
  });
  const { output } = dualClockFifo(rx, 'queue', arriving, { depth: queueDepth, to: tx.domain });
  const symbols = oneByOne(tx, 'symbol', output, output.payload.items);

  const isRead = bus.reads(RXSYM);
  symbols.ready.set(isRead.or(isExtracting.not()));
  bus.holdWhile(isRead.and(isExtracting).and(symbols.valid.not()));
  bus.show(RXSYM, 0, mux(isExtracting.and(symbols.valid), symbols.payload, 0));
}

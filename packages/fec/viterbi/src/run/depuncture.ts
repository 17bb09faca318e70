import { range } from '@ip/common';
import { sentCount, serialPattern, type Code } from '@ip/trellis';
import { createMemory, i32, i8x16, instantiate, ModuleBuilder, v128, whileLoop } from '@ip/wasm';

type Spread = (entry: number, from: number, to: number, end: number) => void;

/** A table entry: where 16 bytes come from, how many they use up, and the entry for the next 16. */
const entry = { picks: 0, used: 16, next: 20, bytes: 32 };
/** Picks nothing, which gives a zero. */
const gap = 0x80;

function compileSpread(memory: WebAssembly.Memory): Spread {
  const module = new ModuleBuilder();
  module.func({ export: 'spread', params: ['i32', 'i32', 'i32', 'i32'] }, ([at, from, to, end]) =>
    whileLoop(i32.ltU(to, end), [
      v128.store(to, i8x16.swizzle(v128.load(from), v128.load(at, entry.picks))),
      from.set(i32.add(from, i32.load(at, entry.used))),
      at.set(i32.load(at, entry.next)),
      to.set(i32.add(to, i32.const(16))),
    ]),
  );
  return instantiate<{ spread: Spread }>(module.compile(), memory).spread;
}

/** An entry for each place in the pattern. */
function writeTable(memory: WebAssembly.Memory, pattern: Uint8Array, symbolBytes: number): void {
  const table = new DataView(memory.buffer);
  for (const place of pattern.keys()) {
    const at = place * entry.bytes;
    let used = 0;
    for (const byte of range(16)) {
      const isSent = pattern[(place + Math.floor(byte / symbolBytes)) % pattern.length] === 1;
      table.setUint8(at + entry.picks + byte, isSent ? used++ : gap);
    }
    const next = (place + 16 / symbolBytes) % pattern.length;
    table.setInt32(at + entry.used, used, true);
    table.setInt32(at + entry.next, next * entry.bytes, true);
  }
}

/** Cuts symbols in order of transmission into steps, with a vector of them at a time. */
export class StepCutter {
  /** Steps given so far. */
  steps = 0;
  /** Symbols that wait in `serial`. */
  held = 0;
  private readonly serial: Int8Array | Int16Array;
  private readonly symbols: Int8Array | Int16Array;
  private readonly erased: Uint8Array | undefined;
  private readonly spread: Spread;
  private taken = 0;

  /** It takes up to `capacity` symbols between calls of `take`. */
  constructor(
    private readonly code: Code,
    softBits: number,
    capacity: number,
  ) {
    const Symbols = softBits <= 8 ? Int8Array : Int16Array;
    const pattern = serialPattern(code);
    const serialLength = capacity + 32;
    const length = serialLength * code.polynomials.length;
    const serialAt = pattern.length * entry.bytes;
    const symbolsAt = serialAt + serialLength * Symbols.BYTES_PER_ELEMENT;
    const memory = createMemory(symbolsAt + length * Symbols.BYTES_PER_ELEMENT);

    this.serial = new Symbols(memory.buffer, serialAt, serialLength);
    this.symbols = new Symbols(memory.buffer, symbolsAt, length);
    this.spread = compileSpread(memory);
    writeTable(memory, pattern, Symbols.BYTES_PER_ELEMENT);
    if (!pattern.includes(0)) return;
    this.erased = new Uint8Array(length + pattern.length);
    this.erased.set(pattern.map((sent) => 1 - sent));
    for (let filled = pattern.length; filled < this.erased.length; filled *= 2) {
      this.erased.copyWithin(filled, 0, filled);
    }
  }

  /** Room for the next symbols, to be filled at once. It spoils what `take` last gave. */
  append(count: number): Int8Array | Int16Array {
    this.dropTaken();
    return this.serial.subarray(this.held, (this.held += count));
  }

  /** The symbols that the next steps are sent as. */
  sentIn(steps: number): number {
    return sentCount(this.code, this.steps + steps) - sentCount(this.code, this.steps);
  }

  /** As many whole steps as leave at least `spare` symbols. */
  take(spare: number): { symbols: Int8Array | Int16Array; erased?: Uint8Array } {
    this.dropTaken();
    const { code, serial, symbols, erased } = this;
    const period = code.keep.length;
    const available = Math.max(0, this.held - spare);
    let steps = Math.floor(available / this.sentIn(period)) * period;
    while (this.sentIn(steps + 1) <= available) steps++;

    const length = steps * code.polynomials.length;
    const place = (this.steps % period) * code.polynomials.length;
    this.taken = this.sentIn(steps);
    this.held -= this.taken;
    this.steps += steps;
    if (erased === undefined) return { symbols: serial.subarray(0, length) };

    const end = symbols.byteOffset + length * symbols.BYTES_PER_ELEMENT;
    this.spread(place * entry.bytes, serial.byteOffset, symbols.byteOffset, end);
    return { symbols: symbols.subarray(0, length), erased: erased.subarray(place, place + length) };
  }

  private dropTaken(): void {
    this.serial.copyWithin(0, this.taken, this.taken + this.held);
    this.taken = 0;
  }
}

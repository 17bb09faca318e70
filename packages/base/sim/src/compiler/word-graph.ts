import { binaryOperations, boundsOf } from './word.js';
import type { BinaryOp, Cell, Word, WordOp } from './word.js';

const commutative = new Set<BinaryOp>(['add', 'mul', 'and', 'or', 'xor', 'eq']);

/** Makes words, folding constants and sharing equal ones. */
export class WordGraph {
  private readonly known = new Map<string, Word>();
  readonly zero: Word = this.constant(0);
  readonly one: Word = this.constant(1);

  get size(): number {
    return this.known.size;
  }

  constant(value: bigint | number): Word {
    return this.word('const', [], BigInt.asIntN(64, BigInt(value)));
  }

  load(cell: Cell, index?: Word): Word {
    return this.word('load', index === undefined ? [] : [index], undefined, cell);
  }

  binary(op: BinaryOp, a: Word, other: Word | bigint | number): Word {
    const b = typeof other === 'object' ? other : this.constant(other);
    if (a.value !== undefined) {
      if (b.value !== undefined) return this.constant(binaryOperations[op](a.value, b.value));
      if (commutative.has(op)) return this.binary(op, b, a);
    }
    return this.simpler(op, a, b) ?? this.word(op, [a, b]);
  }

  /** Of a word that is 0 or 1. */
  not(bit: Word): Word {
    return this.binary('xor', bit, this.one);
  }

  /** Combines any number of words, starting from 0. */
  fold(op: 'or' | 'xor', words: readonly Word[]): Word {
    return words.reduce((a, b) => this.binary(op, a, b), this.zero);
  }

  popcnt(word: Word): Word {
    return this.word('popcnt', [word]);
  }

  mux(condition: Word, ifTrue: Word, ifFalse: Word): Word {
    if (condition === this.one || ifTrue === ifFalse) return ifTrue;
    if (condition === this.zero) return ifFalse;
    return this.word('mux', [condition, ifTrue, ifFalse]);
  }

  select(index: Word, options: readonly Word[]): Word {
    return this.word('select', [index, ...options]);
  }

  /** Bit `index` of a word, as 0 or 1. */
  bit(word: Word, index: number): Word {
    return this.extend(this.binary('shrU', word, index), 1, false);
  }

  /** The low `width` bits, with the sign or with zeros above them. */
  extend(word: Word, width: number, signed: boolean): Word {
    if (width >= (signed ? word.signedBits : word.unsignedBits)) return word;
    if (signed) return this.binary('signExtend', word, width);
    return this.binary('and', word, (1n << BigInt(width)) - 1n);
  }

  private simpler(op: BinaryOp, a: Word, b: Word): Word | undefined {
    const { zero, one } = this;
    switch (op) {
      case 'mul':
        return b === zero ? zero : b === one ? a : undefined;
      case 'and':
        if (b === zero) return zero;
        return a === b || b.value === -1n || (b === one && a.unsignedBits <= 1) ? a : undefined;
      case 'xor':
        if (a.op === 'xor' && a.args[1] === b) return a.args[0];
        return b === zero ? a : undefined;
      case 'add':
      case 'sub':
      case 'or':
        return b === zero ? a : undefined;
      case 'shl':
      case 'shrS':
      case 'shrU':
        return a === zero || b === zero ? a : undefined;
      case 'ltU':
        if (a === b || b === zero) return zero;
        return b.value !== undefined && b.value >= 1n << BigInt(a.unsignedBits) ? one : undefined;
      default:
        return undefined;
    }
  }

  private word(op: WordOp, args: readonly Word[], value?: bigint, cell?: Cell): Word {
    let key = `${op} ${value ?? cell?.address ?? ''}`;
    for (const { id } of args) key += ` ${id}`;
    let word = this.known.get(key);
    if (word === undefined) {
      const { unsignedBits, signedBits } = boundsOf(op, args, value, cell);
      word = { kind: 'word', id: this.size, op, args, value, cell, unsignedBits, signedBits };
      this.known.set(key, word);
    }
    return word;
  }
}

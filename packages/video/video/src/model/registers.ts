import { range } from '@ip/common';
import type { AddressMap, MappedField, MappedRegister } from '@ip/core';
import type { Write } from '../events.js';

/** The registers behind one bus, in a model. Fields are held as bit patterns of up to 32 bits. */
export class RegisterFile {
  private readonly held = new Map<MappedField, number[]>();

  constructor(private readonly map: AddressMap) {
    for (const { count, fields } of map.layout) {
      for (const field of fields) {
        const resetOf = (index: number): bigint =>
          BigInt.asUintN(field.width, field.resets[index] ?? 0n);
        this.held.set(field, range(count).map(resetOf).map(Number));
      }
    }
  }

  has(register: string): boolean {
    return this.map.layout.some(({ name }) => name === register);
  }

  /** A field's value in each register of an array. By default, the register's first field. */
  values(register: string, fieldName?: string): number[] {
    const field = this.fieldNamed(register, fieldName);
    const spare = 32 - field.width;
    return this.held.get(field)!.map((bits) => (field.signed ? (bits << spare) >> spare : bits));
  }

  value(register: string, fieldName?: string): number {
    return this.values(register, fieldName)[0]!;
  }

  /** What the core itself does to a field. */
  set(register: string, fieldName: string, value: number): void {
    this.held.get(this.fieldNamed(register, fieldName))![0] = value;
  }

  write({ address, data, byteEnable = 0b1111 }: Write): void {
    const lanes = range(4).reduce(
      (mask, lane) => mask | (((byteEnable >> lane) & 1) * (0xff << (8 * lane))),
      0,
    );
    for (const { field, index } of this.fieldsAt(address)) {
      const values = this.held.get(field)!;
      const mask = (lanes >>> field.offset) & (2 ** field.width - 1);
      const given = (data >>> field.offset) & mask;
      if (field.access === 'writeOneToClear') values[index] = (values[index]! & ~given) >>> 0;
      else if (field.access === 'readWrite' || field.access === 'writeOnly') {
        values[index] = ((values[index]! & ~mask) | given) >>> 0;
      }
    }
  }

  read(address: number): number {
    return this.fieldsAt(address)
      .filter(({ field }) => field.access !== 'writeOnly')
      .reduce(
        (word, { field, index }) => word + this.held.get(field)![index]! * 2 ** field.offset,
        0,
      );
  }

  private fieldsAt(address: number): { field: MappedField; index: number }[] {
    return this.map.layout.flatMap(({ offset, stride, count, fields }: MappedRegister) => {
      const index = (address - offset) / stride;
      const isHit = Number.isInteger(index) && index >= 0 && index < count;
      return isHit ? fields.map((field) => ({ field, index })) : [];
    });
  }

  private fieldNamed(register: string, fieldName?: string): MappedField {
    const { fields = [] } = this.map.layout.find(({ name }) => name === register) ?? {};
    const field = fields.find(({ name }) => fieldName === undefined || name === fieldName);
    if (field === undefined) throw new Error(`the map has no ${register} ${fieldName ?? ''}`);
    return field;
  }
}

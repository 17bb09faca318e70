// The shapes of the clocked cores' registers.
import type { Access } from '@ip/avalon';

export interface BitField<A extends Access> {
  readonly offset: number;
  readonly access: A;
  readonly doc: string;
}

export interface NumberRegister<A extends Access> {
  readonly offset: number;
  readonly doc: string;
  readonly fields: { value: { width: number; access: A; doc: string } };
}

export function bitField<A extends Access>(offset: number, access: A, doc: string): BitField<A> {
  return { offset, access, doc };
}

export function numberRegister<A extends Access>(
  offset: number,
  access: A,
  doc: string,
  width = 16,
): NumberRegister<A> {
  return { offset, doc, fields: { value: { width, access, doc } } };
}

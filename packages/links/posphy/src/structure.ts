import type { AtlanticOptions, Marks } from '@ip/atlantic';
import type { Bus } from './bus.js';

export interface AtlanticSide {
  readonly role: 'master' | 'slave';
  readonly options: AtlanticOptions;
}

export interface Fifo {
  readonly width: number;
  readonly depth: number;
  /** In its words. An Atlantic master has no flag, and so no marks. */
  readonly aMarks: Marks;
  readonly bMarks: Marks | undefined;
}

/** What lies between A and one B interface. */
export interface Path {
  /** What B's pins start with: `b1`, `b2` and so on. */
  readonly name: string;
  readonly b: Bus | AtlanticSide;
  /** B's: `a`, `b` if it is the common one, or else its name. */
  readonly domain: string;
  readonly fifo: Fifo | undefined;
  /** B is on A's clock, but has a reset pin. */
  readonly hasOwnReset?: boolean;
}

/** An instance, with every parameter settled. */
export interface Structure {
  readonly a: Bus;
  readonly paths: readonly Path[];
  readonly parErrOnErr: boolean;
}

export const isBus = (side: Bus | AtlanticSide): side is Bus => 'level' in side;

export const widthOf = (side: Bus | AtlanticSide): number =>
  isBus(side) ? side.width : side.options.width;

/** A, and each B that is a POS-PHY port, with its name and its domain. */
export function busesOf({ a, paths }: Structure): { name: string; domain: string; bus: Bus }[] {
  const bridged = paths.flatMap(({ name, domain, b }) =>
    isBus(b) ? [{ name, domain, bus: b }] : [],
  );
  return [{ name: 'a', domain: 'a', bus: a }, ...bridged];
}

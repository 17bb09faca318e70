// Colour patterns as users write them: a list of beats, each with its planes joined by `+`.
import { ParameterRefusal, quoted } from '@ip/common';
import type { Param } from '@ip/core';
import * as z from 'zod/mini';

export const maxPlanes = 4;

export type PatternText = readonly string[];

export interface Pattern {
  /** In the order sent. */
  readonly names: readonly string[];
  readonly parallel: number;
  readonly sequence: number;
}

/** A sample of an input's pattern. */
export interface Source {
  readonly input: number;
  readonly plane: number;
}

export function patternParam<Default extends PatternText | undefined>(
  doc: string,
  initial: Default,
): Param<PatternText | Default> {
  return {
    schema: z
      .array(z.string().check(z.maxLength(80)))
      .check(z.minLength(1), z.maxLength(maxPlanes)),
    doc,
    allowed: `a list of 1 to ${maxPlanes} beats of named planes, such as B,G,R or Cb+Y,Cr+Y`,
    choices: 'such as B,G,R or B+G+R',
    default: initial,
    fromText: (text) => text.split(',').map((beat) => beat.trim()),
  };
}

export function parsePattern(port: string, text: PatternText): Pattern {
  const beats = text.map((beat) => beat.split('+').map((name) => name.trim()));
  const names = beats.flat();
  const parallel = beats[0]!.length;
  const illegal = names.find((name) => !/^[A-Za-z]\w*$/.test(name));
  if (illegal !== undefined) {
    const rule = 'use letters, digits and _, with a letter first';
    throw new ParameterRefusal(port, `${quoted(illegal)} is no name for a plane; ${rule}`);
  }
  if (parallel > maxPlanes || beats.some(({ length }) => length !== parallel)) {
    const found = `found beats of ${beats.map(({ length }) => length).join(', ')} planes`;
    throw new ParameterRefusal(port, `${found}, but all need one number, from 1 to ${maxPlanes}`);
  }
  return { names, parallel, sequence: beats.length };
}

/** The samples that have each name: one, or with `twoPixels` up to two of the same input. */
export function sourcesByName(
  inputs: readonly Pattern[],
  twoPixels: boolean,
): Map<string, Source[]> {
  const byName = new Map<string, Source[]>();
  inputs.forEach(({ names }, input) => {
    names.forEach((name, plane) => {
      const earlier = byName.get(name) ?? [];
      if (earlier.some((source) => source.input !== input)) {
        throw new ParameterRefusal(`din${input}`, `${name} is in din0 too; give it another name`);
      }
      if (earlier.length === (twoPixels ? 2 : 1)) {
        const problem = twoPixels
          ? 'more than twice in two pixels'
          : 'twice, which needs twoPixels';
        throw new ParameterRefusal(`din${input}`, `${name} comes ${problem}`);
      }
      byName.set(name, [...earlier, { input, plane }]);
    });
  });
  return byName;
}

/** Where each sample of an output comes from. A name that has two samples gives them by turns. */
export function sourcesOf(
  port: string,
  { names }: Pattern,
  byName: ReadonlyMap<string, readonly Source[]>,
): Source[] {
  return names.map((name, index) => {
    const sources = byName.get(name);
    if (sources === undefined) {
      const known = [...byName.keys()].join(', ');
      throw new ParameterRefusal(port, `no input has a plane ${name}; there are ${known}`);
    }
    const uses = names.slice(0, index).filter((earlier) => earlier === name).length;
    return sources[uses % sources.length]!;
  });
}

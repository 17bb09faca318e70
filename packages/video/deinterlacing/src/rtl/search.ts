// The high-quality search for the slope of an edge.
import { range } from '@ip/common';
import { anyOf, bool, mux, pack, pipeline, reduceTree, select, uint, uintUpTo, vec } from '@ip/hdl';
import type { Bool, Builder, UInt, Vec } from '@ip/hdl';
import { edgePlanes, edgeSearch, evenSlope, type Method } from '../method.js';
import { gapOf, larger, pixelOf, sumOf, type Pixel } from './numbers.js';
import { historyOf } from './steps.js';
import type { Surround } from './surround.js';

const { reach, bits: costBits, mostCost, costOfColumn, margin } = edgeSearch;
const slopes = range(2 * reach + 1).map((index) => index - reach);
const gapSteps = 2;
const choiceSteps = 5;
const windowAt = reach + gapSteps + 1;

export const searchSteps = windowAt + choiceSteps + 1;

/** For each slope, the largest gap in any plane between the pixels above and below. */
function gapsAlongSlopes(stages: Builder, method: Method, { at }: Surround): Vec<UInt> {
  const coarse = (sample: UInt): UInt => sample.shl(costBits).shr(sample.width);
  const rowOf = (place: 'above' | 'below'): Vec<Pixel> => {
    const pixels = slopes.map((slope) =>
      pixelOf(edgePlanes(method, at(place)(reach - slope).items).map(coarse)),
    );
    return vec(vec(uint(costBits), pixels[0]!.items.length), pixels.length).of(pixels);
  };
  const inputs = { above: rowOf('above'), below: rowOf('below') };
  return pipeline(stages, 'gaps', { inputs, latency: gapSteps }, (_, { above, below }) => {
    const gaps = above.items.map((upper, index) => {
      const lower = below.at(2 * reach - index);
      return reduceTree(
        upper.items.map((sample, plane) => gapOf(sample, lower.at(plane))),
        larger,
      );
    });
    return { gaps: pixelOf(gaps) };
  }).gaps;
}

interface Candidate {
  readonly cost: UInt;
  readonly index: UInt;
}

function cheaper(first: Candidate, second: Candidate): Candidate {
  const wins = second.cost.lt(first.cost);
  return { cost: mux(wins, second.cost, first.cost), index: mux(wins, second.index, first.index) };
}

/** Whether a slope is clearly the best, and its index in `slopes`. */
function choose(
  stages: Builder,
  gaps: Vec<UInt>,
  { tag }: Surround,
): { isFound: Bool; index: UInt } {
  const gap = historyOf(stages, 'gap', gaps);
  const leavesPicture = range(reach).map((index) =>
    anyOf(
      range(index + 2).flatMap((columns) => [
        tag(windowAt + columns).isFirstColumn,
        tag(windowAt - columns).isLastColumn,
      ]),
    ),
  );
  const inputs = { left: gap(2), centre: gap(1), right: gap(0), isOut: pack(leavesPicture) };
  return pipeline(stages, 'choice', { inputs, latency: choiceSteps }, (_, p) => {
    const candidate = (slope: number): Candidate => {
      const [index, columns] = [slope + reach, Math.abs(slope)];
      const sum = sumOf([p.left.at(index), p.centre.at(index), p.right.at(index)]);
      const cost = sum.add(costOfColumn * columns).saturate(costBits);
      return {
        cost: slope === 0 ? cost : mux(p.isOut.bit(columns - 1), mostCost, cost),
        index: uintUpTo(2 * reach).of(index),
      };
    };
    const bestOn = (side: number): Candidate =>
      reduceTree(
        range(reach).map((index) => candidate(side * (index + 1))),
        cheaper,
      );
    const [left, right] = [bestOn(-1), bestOn(1)];
    const best = cheaper(left, right);
    const bar = best.cost.shl(1).add(margin);
    const isFound = bar.lt(candidate(0).cost).and(bar.lt(larger(left.cost, right.cost)));
    return { isFound, index: best.index };
  });
}

/** `searchSteps` later: whether each plane is on an edge, and the pixels above and below along it. */
export function searchEdge(
  stages: Builder,
  method: Method,
  surround: Surround,
): { isFound: Bool[]; upper: Pixel; lower: Pixel } {
  const { isFound, index } = choose(stages, gapsAlongSlopes(stages, method, surround), surround);
  const planes = surround
    .at('above')(0)
    .items.map((_, plane) => (method.chroma422 && plane === 0 ? slopes.map(evenSlope) : slopes));
  const along = (place: 'above' | 'below', sign: number): Pixel => {
    const samples = planes.map((taken, plane) =>
      select(
        index,
        taken.map((slope) =>
          surround
            .at(place)(searchSteps - 1 - sign * slope)
            .at(plane),
        ),
      ),
    );
    return stages.delay(`${place}_on_edge`, pixelOf(samples));
  };
  const slants = planes.map((taken) =>
    select(
      index,
      taken.map((slope) => bool.of(slope !== 0)),
    ),
  );
  return {
    isFound: slants.map((isSlanted, plane) =>
      stages.delay(`is_on_edge${plane}`, isFound.and(isSlanted)),
    ),
    upper: along('above', 1),
    lower: along('below', -1),
  };
}

import { countOnes, outputTable, stateCount, wordOf, type Code } from './code.js';

interface Branch {
  readonly to: number;
  readonly weight: number;
}

/** The trellis over one period of the puncturing. A node is `column * stateCount + state`. */
function branchesOf(code: Code): (node: number, bit: number) => Branch {
  const states = stateCount(code);
  const words = outputTable(code);
  const inverted = wordOf(code.invert);
  return (node, bit) => {
    const column = Math.floor(node / states);
    const register = bit * states + (node % states);
    return {
      to: ((column + 1) % code.keep.length) * states + (register >> 1),
      weight: countOnes((words[register]! ^ inverted) & code.keep[column]!),
    };
  };
}

/** The fewest sent bits in which two paths differ between parting and meeting again. */
export function freeDistance(code: Code): number {
  const states = stateCount(code);
  const branch = branchesOf(code);
  const isSettled = new Uint8Array(states * code.keep.length);
  const nodesByDistance: number[][] = [];
  const reach = (from: number, { to, weight }: Branch): void => {
    (nodesByDistance[from + weight] ??= []).push(to);
  };

  code.keep.forEach((_, column) => reach(0, branch(column * states, 1)));
  for (let distance = 0; ; distance++) {
    for (const node of nodesByDistance[distance] ?? []) {
      if (node % states === 0) return distance;
      if (isSettled[node] === 1) continue;
      isSettled[node] = 1;
      reach(distance, branch(node, 0));
      reach(distance, branch(node, 1));
    }
  }
}

/** Whether some endless input, not all zeros, sends what zeros send from some step on. */
export function isCatastrophic(code: Code): boolean {
  const states = stateCount(code);
  const branch = branchesOf(code);
  const silentWaysOut = (node: number): number[] =>
    [branch(node, 0), branch(node, 1)]
      .filter(({ to, weight }) => weight === 0 && node % states !== 0 && to % states !== 0)
      .map(({ to }) => to);

  // Nodes with no silent way in are peeled off. Any that stay lie on or after a silent loop.
  const waysIn = new Uint8Array(states * code.keep.length);
  for (const node of waysIn.keys()) for (const to of silentWaysOut(node)) waysIn[to]!++;
  const peeled = [...waysIn.keys()].filter((node) => waysIn[node] === 0);
  for (const node of peeled) {
    for (const to of silentWaysOut(node)) if (--waysIn[to]! === 0) peeled.push(to);
  }
  return peeled.length < waysIn.length || freeDistance(code) === 0;
}

import type { Node } from '../graph/graph.js';
import { dependenciesFirst } from '../graph/walk.js';

const suffixes: Partial<Record<Node['op'], string>> = {
  add: 'sum',
  sub: 'difference',
  mul: 'product',
  concat: 'bits',
  signExtend: 'extended',
  reduceAnd: 'all',
  reduceOr: 'any',
  reduceXor: 'parity',
  read: 'word',
};

/** An instance's input pin is written as whatever drives it. */
export function skipPin(node: Node): Node {
  return node.op === 'wire' && node.role === 'inputPin' ? skipPin(node.args[0]!) : node;
}

/** What a node reads within its own module. */
export function localArgs(node: Node): readonly Node[] {
  const comesFromOutside = node.op === 'wire' && ['input', 'outputPin'].includes(node.role);
  return comesFromOutside ? [] : node.args.map(skipPin);
}

/** Only rearranges or inverts named values, so repeating it reads better than naming it. */
export function isTrivial(node: Node, named: ReadonlyMap<Node, unknown>): boolean {
  if (node.op === 'const' || named.has(node)) return true;
  const isWiring = ['slice', 'signExtend', 'concat', 'not'].includes(node.op);
  return isWiring && node.args.length <= 2 && localArgs(node).every((arg) => isTrivial(arg, named));
}

/** Walks the logic of one module, and calls each unnamed node after what it feeds. */
export class Temporaries {
  private readonly done = new Set<Node>();
  private readonly feeds = new Map<Node, string>();

  /** The nodes behind `root` that no earlier call gave, each after its arguments. */
  visit(root: Node, consumer: string): Node[] {
    const fresh = dependenciesFirst([root], localArgs, { done: this.done });
    if (fresh.length > 0) this.feeds.set(root, consumer);
    for (const node of fresh.toReversed()) {
      const name = node.op === 'wire' ? node.name : this.feeds.get(node)!;
      for (const arg of localArgs(node)) this.feeds.set(arg, name);
    }
    return fresh;
  }

  nameOf(node: Node, suffix = suffixes[node.op] ?? node.op): string {
    return `${this.feeds.get(node)}_${suffix}`;
  }
}

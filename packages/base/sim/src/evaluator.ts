import { evaluate, type Net } from '@ip/hdl';
import type { State } from './state.js';

/** Works out nets from the state with `bigint` arithmetic, only as they are asked for. */
export class Evaluator {
  private readonly values: bigint[];
  /** For each net, the `version` at which its value was worked out. */
  private readonly versions: Float64Array;
  private version = 1;

  constructor(
    private readonly state: State,
    netCount: number,
  ) {
    this.values = new Array<bigint>(netCount).fill(0n);
    this.versions = new Float64Array(netCount);
  }

  /** To be called whenever the state has changed. */
  forget(): void {
    this.version++;
  }

  value(root: Net): bigint {
    const { values, versions, version } = this;
    // Logic can be deeper than the call stack.
    const pending = [root];
    while (pending.length > 0) {
      const depth = pending.length;
      const net = pending[depth - 1]!;
      if (versions[net.id] !== version) {
        for (const arg of net.args) if (versions[arg.id] !== version) pending.push(arg);
        if (pending.length > depth) continue;
        values[net.id] = this.compute(net);
        versions[net.id] = version;
      }
      pending.pop();
    }
    return values[root.id]!;
  }

  private compute(net: Net): bigint {
    const { state } = this;
    const args = net.args.map(({ id }) => this.values[id]!);
    switch (net.op) {
      case 'input':
      case 'reg':
        return state.read(state.slotOf(net));
      case 'read': {
        const address = Number(args[0]);
        return address < net.memory.depth ? state.read(state.slotOf(net.memory), address) : 0n;
      }
      default:
        return evaluate(net, args);
    }
  }
}

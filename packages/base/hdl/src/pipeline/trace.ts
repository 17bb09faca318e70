import { findLoops } from '../checks/drivers.js';
import type { Node } from '../graph/graph.js';
import { DesignError, locatingFaults, type Fault } from '../graph/site.js';
import type { Fields, FieldTypes } from '../language/aggregates.js';
import { Builder } from '../language/builder.js';
import { ModuleDraft, withDraft } from '../language/draft.js';
import { local } from '../language/nodes.js';
import type { Type } from '../language/signal.js';
import { driveWires, reader, wireNode } from '../language/wires.js';

/** Describes logic with no registers, from its inputs alone. */
export type LogicBody<In extends Fields, Out extends Fields> = (m: Builder, inputs: In) => Out;

/** Logic that belongs to no module yet. */
export interface Logic {
  readonly draft: ModuleDraft;
  readonly inputs: ReadonlyMap<string, Node>;
  readonly outputs: readonly { readonly name: string; readonly type: Type; readonly node: Node }[];
}

/** Runs `body` in a module of its own with no clock, so that it can reach nothing else. */
export function trace<In extends Fields>(
  path: string,
  types: FieldTypes<In>,
  body: LogicBody<In, Fields>,
  faults: Fault[],
): Logic {
  const draft = new ModuleDraft(path, path, path, undefined, undefined, faults);
  return withDraft(draft, () => {
    const inputs = new Map<string, Node>();
    const signals = Object.entries<Type>(types).map(([name, type]) => {
      inputs.set(name, wireNode(draft.takeName(name), type, 'input'));
      return [name, reader(inputs.get(name)!, type)];
    });

    const results = body(new Builder(new Map(), undefined), Object.fromEntries(signals) as In);
    driveWires(draft);
    faults.push(...findLoops([draft]));
    if (draft.instances.length > 0) throw new Error(`${path} is pipelined, and holds an instance`);

    const outputs = Object.entries(results).map(([name, { type, node }]) => ({
      name,
      type,
      node: local(node),
    }));
    return { draft, inputs, outputs };
  });
}

/** Like `trace`, with no module around it to collect the faults: it throws them. */
export function traceAlone<In extends Fields>(
  types: FieldTypes<In>,
  body: LogicBody<In, Fields>,
): Logic {
  return locatingFaults(() => {
    const faults: Fault[] = [];
    const logic = trace('pipeline', types, body, faults);
    if (faults.length > 0) throw new DesignError(faults);
    return logic;
  });
}

import type {
  Assertion,
  BlackBox,
  MemoryGraph,
  ModuleGraph,
  Node,
  Port,
  RegisterNode,
  WireNode,
} from '../graph/graph.js';
import { legalName, Namespace } from '../graph/names.js';
import { captureSite, DesignError, type Fault, type Site } from '../graph/site.js';

/** A `when` with its `elseWhen`s and `otherwise`, or a `switch`. */
export interface Choice {
  arms: number;
  /** Some arm is always taken. */
  exhaustive: boolean;
}

export interface Branch {
  readonly choice: Choice;
  readonly arm: number;
  /** Includes the conditions of the branches around it. */
  readonly condition: Node;
}

export interface Assignment {
  readonly branches: readonly Branch[];
  readonly value: Node;
  readonly site: Site;
}

/** A module while it is being described. */
export class ModuleDraft implements ModuleGraph {
  readonly ports: Port[] = [];
  readonly wires: WireNode[] = [];
  readonly registers: RegisterNode[] = [];
  readonly memories: MemoryGraph[] = [];
  readonly assertions: Assertion[] = [];
  readonly instances: ModuleGraph[] = [];

  readonly names = new Namespace();
  /** Wires whose drivers are put together when the module is complete. */
  readonly assignments = new Map<WireNode, Assignment[]>();
  branches: readonly Branch[] = [];

  constructor(
    readonly definitionName: string,
    readonly instanceName: string,
    readonly path: string,
    readonly doc: string | undefined,
    readonly blackBox: BlackBox | undefined,
    readonly faults: Fault[],
  ) {}

  /** The condition under which the code now running applies; undefined for always. */
  get condition(): Node | undefined {
    return this.branches.at(-1)?.condition;
  }

  takeName(wanted: string): string {
    return this.names.unique(legalName(wanted));
  }
}

// Elaboration is synchronous, so signals can find their module here and need not be handed it.
let current: ModuleDraft | undefined;

export function currentDraft(): ModuleDraft {
  if (current === undefined) {
    throw new Error('signals can be combined only while a module is being elaborated');
  }
  return current;
}

export function withDraft<T>(draft: ModuleDraft, describe: () => T): T {
  const outer = current;
  current = draft;
  try {
    return describe();
  } finally {
    current = outer;
  }
}

/** Records a fault and lets elaboration go on, so that one run reports them all. */
export function fault(message: string, site: Site = captureSite()): void {
  if (current === undefined) throw new DesignError([{ site, message }]);
  current.faults.push({ site, message });
}

/** A fault in an expression, which has no name of its own. */
export function expressionFault(message: string): void {
  fault(current === undefined ? message : `in ${current.path}: ${message}`);
}

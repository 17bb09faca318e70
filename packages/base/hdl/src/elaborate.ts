import { findCrossings } from './checks/crossings.js';
import { findLoops, findUnwritten } from './checks/drivers.js';
import type { Design, Port } from './graph/graph.js';
import { DesignError, locatingFaults, type Fault } from './graph/site.js';
import { modulesOf } from './graph/walk.js';
import { buildModule } from './language/builder.js';
import type { ModuleDefinition } from './language/definition.js';
import type { PortSpecs } from './language/ports.js';

/** Runs a module's description and checks the result. Throws a `DesignError` with every fault. */
export function elaborate<Ports extends PortSpecs>(top: ModuleDefinition<void, Ports>): Design;
export function elaborate<Params, Ports extends PortSpecs>(
  top: ModuleDefinition<Params, Ports>,
  params: Params,
): Design;
export function elaborate(definition: ModuleDefinition<unknown>, params?: unknown): Design {
  return locatingFaults(() => checkedDesign(definition, params));
}

function checkedDesign(definition: ModuleDefinition<unknown>, params: unknown): Design {
  const described: Fault[] = [];
  const top = buildModule(definition, params, definition.name, described);
  const modules = modulesOf(top);

  const loops = findLoops(modules);
  // Clocks cannot be traced round a loop.
  const traced = loops.length === 0 ? findCrossings(top) : { faults: [], crossings: [] };
  const faults = [...described, ...modules.flatMap(findUnwritten), ...loops, ...traced.faults];
  if (faults.length > 0) throw new DesignError(faults);
  return { top, crossings: traced.crossings };
}

/** A module's ports, without the cost of describing what is inside it. */
export function portsOf<Params, Ports extends PortSpecs>(
  definition: ModuleDefinition<Params, Ports>,
  params: Params,
): readonly Port[] {
  return buildModule({ ...definition, rtl: () => undefined }, params, definition.name, []).ports;
}

import { captureSite } from '../graph/site.js';
import type { Domain } from './domain.js';
import { currentDraft } from './draft.js';
import * as nodes from './nodes.js';
import { bool, type Bool } from './signal.js';

/** Fails the simulation at a clock edge where `holds` is low, outside reset. */
export function addAssertion(domain: Domain, holds: Bool, message: string): void {
  const draft = currentDraft();
  const isWatched = domain.enabled.and(domain.inReset.not());
  const fails = nodes.allOf(isWatched.node, draft.condition, bool.of(holds).not().node);
  if (fails.op === 'const' && fails.value === 0n) return;
  draft.assertions.push({ clocking: domain.clocking, fails, message, site: captureSite() });
}

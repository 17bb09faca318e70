import type { OperatorConfig, Signature } from '@ip/float';
import type { PipelineEstimate } from '@ip/hdl';
import { meetGoal } from './goal.js';
import { computationOf, type Computation, type FunctionParams, type IsSet } from './params.js';
import { signatureOf } from './ports.js';
import { datapathOf } from './rtl/index.js';

export interface FunctionConfig extends Computation {
  readonly signature: Signature;
  /** The ports with the latency that the goal led to, which the parameter `latency` may not hold. */
  readonly operator: OperatorConfig;
}

export function derive(given: FunctionParams, isSet: IsSet): FunctionConfig {
  const computation = computationOf(given, isSet);
  const signature = signatureOf(computation);
  const estimate = (): PipelineEstimate => datapathOf(computation, signature).estimate();
  const { clocks, ...goal } = meetGoal(given, isSet, estimate);
  return { ...computation, ...goal, signature, operator: { signature, latency: clocks } };
}

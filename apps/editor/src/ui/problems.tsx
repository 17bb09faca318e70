import type { VNode } from 'preact';
import type { Field } from '../work/describe.js';
import type { Problem } from '../work/settle.js';
import { Notice } from './parts.js';

interface ProblemsProps {
  readonly problems: readonly Problem[];
  readonly fields: readonly Field[];
  readonly onDrop: (parameter: string) => void;
}

/** Every problem once more, since its field may be out of sight, or may not exist. */
export function Problems({ problems, fields, onDrop }: ProblemsProps): VNode {
  const show = (event: MouseEvent, parameter: string): void => {
    const root = (event.currentTarget as Node).getRootNode() as ShadowRoot;
    root.getElementById(`param-${parameter}`)?.focus();
  };
  return (
    <div class="problems">
      {problems.map(({ parameter, message }) => {
        const isKnown = fields.some(({ name }) => name === parameter);
        return (
          <Notice tone="bad">
            <span>{isKnown ? `${parameter}: ${message}` : message}</span>
            {parameter !== undefined && (
              <button onClick={(event) => (isKnown ? show(event, parameter) : onDrop(parameter))}>
                {isKnown ? 'Show' : 'Leave it out'}
              </button>
            )}
          </Notice>
        );
      })}
    </div>
  );
}

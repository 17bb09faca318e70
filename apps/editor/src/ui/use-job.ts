import { useEffect, useState } from 'preact/hooks';
import type { Failure, JobName, RequestOf, ResultOf } from '../work/jobs.js';
import { Lane } from './lane.js';

export interface Job<Result> {
  /** The latest, which may be of an earlier request. */
  readonly result: Result | undefined;
  /** Whether `result` is of the present request. */
  readonly isCurrent: boolean;
  readonly failure: Failure | undefined;
  readonly isBusy: boolean;
}

interface State<Result> {
  readonly request?: unknown;
  readonly result?: Result;
  readonly failure?: Failure;
  readonly isFinal?: boolean;
}

/** Long enough to let a number be typed. */
const settlingMs = 120;

export function useLane(): Lane {
  const [lane] = useState(() => new Lane());
  useEffect(() => () => lane.close(), [lane]);
  return lane;
}

/**
 * Runs a job in a worker of its own, when it is wanted and not yet done. It is cancelled as soon as
 * `request`, which is compared by identity, changes or is no longer wanted.
 */
export function useJob<Name extends JobName>(
  name: Name,
  request: RequestOf<Name>,
  isWanted = true,
): Job<ResultOf<Name>> {
  const lane = useLane();
  const [state, setState] = useState<State<ResultOf<Name>>>({});
  const isCurrent = state.request === request;
  const isBusy = isWanted && !(isCurrent && state.isFinal === true);

  useEffect(() => {
    if (!isBusy) return undefined;
    const start = (): void => lane.run(name, request, (reply) => setState({ ...reply, request }));
    const timer = setTimeout(start, state.request === undefined ? 0 : settlingMs);
    return () => {
      clearTimeout(timer);
      lane.cancel();
    };
  }, [request, isBusy]);

  const failure = isCurrent ? state.failure : undefined;
  return { result: state.result, isCurrent, failure, isBusy };
}

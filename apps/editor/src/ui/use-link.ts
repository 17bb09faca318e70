import { useLayoutEffect, useState } from 'preact/hooks';
import type { Configuration } from '../choices.js';
import { fragmentOf, isConfiguration, readFragment } from '../link.js';

/** A configuration, and what the user should know of how it was read. */
export interface Linked extends Configuration {
  readonly notes: readonly string[];
}

function fromAddress(): Linked {
  const { faults, ...configuration } = readFragment(location.hash.slice(1));
  return { ...configuration, notes: faults };
}

/** The address of this page with a configuration, if that fits in one. */
export function linkTo(configuration: Configuration): string | undefined {
  const fragment = fragmentOf(configuration);
  if (fragment === undefined) return undefined;
  return location.href.split('#')[0] + (fragment === '' ? '' : `#${fragment}`);
}

/** State that is kept in the page's address. */
export function useLink(): [Linked, (change: (old: Linked) => Partial<Linked>) => void] {
  const [linked, setLinked] = useState(fromAddress);
  // At once, since a later effect could miss a change of address.
  useLayoutEffect(() => {
    const follow = (): void => {
      if (isConfiguration(location.hash)) setLinked(fromAddress());
    };
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);

  const update = (change: (old: Linked) => Partial<Linked>): void =>
    setLinked((old) => {
      const next = { ...old, notes: [], ...change(old) };
      const link = linkTo(next);
      history.replaceState(history.state, '', link ?? location.href.split('#')[0]);
      if (link !== undefined) return next;
      const note = 'This is too large for a link. The zip holds it all as a parameter file.';
      return { ...next, notes: [...next.notes, note] };
    });
  return [linked, update];
}

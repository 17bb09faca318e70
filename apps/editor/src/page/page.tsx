// The page that `ipcore ui` serves: the list of cores, or with ?core=ID the editor of one.
import type { CoreSummary } from '@ip/catalog';
import { quoted } from '@ip/common';
import { render, type VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { mountEditor } from '../mount.js';

type Cores = readonly CoreSummary[];

const addressOf = (id: string): string => `?core=${id}`;

function byFamily(cores: Cores): [string, Cores][] {
  const families = [...new Set(cores.map(({ family }) => family))];
  return families.map((family) => [family, cores.filter((core) => core.family === family)]);
}

function Catalogue({ cores }: { readonly cores: Cores }): VNode {
  return (
    <>
      <h1>Choose a core</h1>
      {byFamily(cores).map(([family, members]) => (
        <section>
          <h2>{family}</h2>
          <div class="cards">
            {members.map(({ id, summary }) => (
              <a href={addressOf(id)}>
                <strong>{id}</strong>
                {summary}
              </a>
            ))}
          </div>
        </section>
      ))}
    </>
  );
}

function CorePage({ core: { id, summary } }: { readonly core: CoreSummary }): VNode {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    document.title = `${id} | ipcore`;
    return mountEditor(host.current!, id);
  }, [id]);
  return (
    <>
      <h1>
        {id} <small>{summary}</small>
      </h1>
      <div ref={host} />
    </>
  );
}

function Page({ cores, id }: { readonly cores: Cores; readonly id: string | null }): VNode {
  const core = cores.find((each) => each.id === id);
  return (
    <>
      <header>
        <a href="./">
          <img src="logo.svg" alt="" width={22} height={22} />
          ipcore
        </a>
        {core !== undefined && (
          <select
            aria-label="Core"
            value={core.id}
            onChange={({ currentTarget }) => location.assign(addressOf(currentTarget.value))}
          >
            {byFamily(cores).map(([family, members]) => (
              <optgroup label={family}>
                {members.map((member) => (
                  <option value={member.id}>{member.id}</option>
                ))}
              </optgroup>
            ))}
          </select>
        )}
      </header>
      <main>
        {id !== null && core === undefined && (
          <p role="alert">{`There is no core ${quoted(id)}.`}</p>
        )}
        {core === undefined ? <Catalogue cores={cores} /> : <CorePage core={core} />}
      </main>
    </>
  );
}

const cores = (await (await fetch('cores.json')).json()) as Cores;
render(<Page cores={cores} id={new URLSearchParams(location.search).get('core')} />, document.body);

import { limits } from '@ip/formats';
import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Failure } from '../work/jobs.js';
import type { Job } from './use-job.js';

export function Notice(props: {
  readonly tone: 'bad' | 'good' | 'plain';
  readonly children: ComponentChildren;
}): VNode {
  return (
    <div class={`notice ${props.tone}`} role={props.tone === 'bad' ? 'alert' : 'status'}>
      {props.children}
    </div>
  );
}

const openings = {
  refusal: '',
  mismatch: 'The RTL and the model disagree: ',
  fault: 'This is a fault in the editor, not in what you gave it: ',
};

export function FailureNotice({
  failure,
}: {
  readonly failure: Failure | undefined;
}): VNode | null {
  if (failure === undefined) return null;
  return (
    <Notice tone="bad">
      <span>{openings[failure.kind] + failure.message}</span>
    </Notice>
  );
}

/** A job's result, faded while it belongs to earlier parameters. */
export function Outcome(props: {
  readonly job: Job<unknown>;
  readonly children: ComponentChildren;
}): VNode {
  const { isBusy, isCurrent, failure } = props.job;
  return (
    <div class="outcome" aria-busy={isBusy}>
      <FailureNotice failure={failure} />
      <div class={isCurrent ? '' : 'stale'}>{props.children}</div>
    </div>
  );
}

export function FileButton(props: {
  readonly label: string;
  readonly accept?: string;
  readonly multiple?: boolean;
  readonly onFiles: (files: File[]) => void;
  readonly children: ComponentChildren;
}): VNode {
  const input = useRef<HTMLInputElement>(null);
  const onChange = (): void => {
    const files = Array.from(input.current!.files ?? []);
    // So that the same file, once edited, can be chosen again.
    input.current!.value = '';
    if (files.length > 0) props.onFiles(files);
  };
  const { label, accept, multiple } = props;
  return (
    <>
      <button title={label} onClick={() => input.current!.click()}>
        {props.children}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        aria-label={label}
        {...{ accept, multiple, onChange }}
      />
    </>
  );
}

/** The bytes of a file that is read whole, or the reason why not. */
export async function readSmallFile(file: File): Promise<Uint8Array | string> {
  if (file.size > limits.wholeFileBytes) {
    return `${file.name} is over ${limits.wholeFileBytes >> 20} MiB, the limit for such a file.`;
  }
  return file.arrayBuffer().then(
    (buffer) => new Uint8Array(buffer),
    () => `${file.name} cannot be read.`,
  );
}

export function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function sizeText(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export function Table(props: {
  readonly class?: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly ComponentChildren[])[];
}): VNode {
  return (
    <div class={`table ${props.class ?? ''}`}>
      <table>
        <thead>
          <tr>
            {props.columns.map((column) => (
              <th>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {props.rows.map((row) => (
            <tr>
              {row.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** One of the keys of `labels`. The first is the default, and is given as undefined. */
export function WordSelect<Word extends string>(props: {
  readonly id: string;
  readonly labels: Readonly<Record<Word, string>>;
  readonly value: Word | undefined;
  readonly onChange: (word: Word | undefined) => void;
}): VNode {
  const { id, labels, value, onChange } = props;
  const words = Object.keys(labels) as Word[];
  return (
    <select
      id={id}
      value={value ?? words[0]}
      onChange={({ currentTarget: { selectedIndex } }) =>
        onChange(selectedIndex === 0 ? undefined : words[selectedIndex])
      }
    >
      {words.map((word) => (
        <option value={word}>{labels[word]}</option>
      ))}
    </select>
  );
}

import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { languages, type OutputOptions, type Subject } from '../choices.js';
import type { Generated } from '../work/generate.js';
import { download, Outcome, sizeText, WordSelect } from './parts.js';
import { useJob } from './use-job.js';

interface GenerateProps {
  readonly subject: Subject;
  readonly output: OutputOptions;
  readonly isWanted: boolean;
  readonly onChange: (output: OutputOptions) => void;
}

function FileBrowser({ files }: Pick<Generated, 'files'>): VNode {
  const [path, setPath] = useState<string>();
  const shown = files.find((file) => file.path === path) ?? files[0]!;
  return (
    <div class="browser">
      <div class="file-list" role="group" aria-label="Generated files">
        {files.map((file) => (
          <button
            aria-pressed={file === shown}
            title={file.path}
            onClick={() => setPath(file.path)}
          >
            <span>{file.path}</span>
            <span class="hint">{sizeText(file.size)}</span>
          </button>
        ))}
      </div>
      <pre key={shown.path} tabIndex={0}>
        {shown.start}
        {shown.isCut && '\n… The zip has the rest.'}
      </pre>
    </div>
  );
}

export function Generate({ subject, output, isWanted, onChange }: GenerateProps): VNode {
  const request = useMemo(() => ({ subject, output }), [subject, output]);
  const job = useJob('generate', request, isWanted);
  const zip = job.isCurrent ? job.result?.zip : undefined;

  return (
    <>
      <div class="row">
        <label for="top">Top module</label>
        <input
          id="top"
          type="text"
          spellcheck={false}
          value={output.name ?? ''}
          placeholder={subject.coreId.replaceAll('-', '_')}
          onInput={({ currentTarget: { value } }) =>
            onChange({ ...output, name: value === '' ? undefined : value })
          }
        />
        <label for="lang">in</label>
        <WordSelect
          id="lang"
          labels={languages}
          value={output.lang}
          onChange={(lang) => onChange({ ...output, lang })}
        />
        <span class="spacer" />
        <button
          class="primary"
          disabled={zip === undefined}
          onClick={() => download(zip!, zip!.name)}
        >
          Download zip
        </button>
      </div>
      <Outcome job={job}>
        {job.result !== undefined && <FileBrowser files={job.result.files} />}
      </Outcome>
    </>
  );
}

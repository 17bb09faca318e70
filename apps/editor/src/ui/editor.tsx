import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { withSetting, type Setting, type Subject } from '../choices.js';
import type { Checked } from '../work/check.js';
import type { Description } from '../work/describe.js';
import { Figures, Headline, Ports } from './facts.js';
import { Form } from './form.js';
import { Generate } from './generate.js';
import { InputBar } from './input-bar.js';
import { Panels } from './panels.js';
import { FailureNotice, Notice, Outcome } from './parts.js';
import { Problems } from './problems.js';
import { Simulation } from './simulation.js';
import { Tabs } from './tabs.js';
import { Toolbar } from './toolbar.js';
import { useJob } from './use-job.js';
import { useLink } from './use-link.js';

function Preview(props: { readonly subject: Subject; readonly isWanted: boolean }): VNode {
  const job = useJob('preview', props.subject, props.isWanted);
  return <Outcome job={job}>{job.result !== undefined && <Panels panels={job.result} />}</Outcome>;
}

function Workspace(props: { readonly coreId: string; readonly description: Description }): VNode {
  const { coreId, description } = props;
  const [linked, update] = useLink();
  const [files, setFiles] = useState<readonly File[]>([]);
  const { choices, output, notes } = linked;
  const subject = useMemo(() => ({ coreId, choices, files }), [coreId, choices, files]);

  // The form outlives a check that fails, so that the user can undo what caused it.
  const check = useJob('check', subject);
  const latest = useRef<{ checked?: Checked; facts?: Checked['facts'] }>({});
  const checked = (latest.current.checked = check.result ?? latest.current.checked);
  const facts = (latest.current.facts = checked?.facts ?? latest.current.facts);
  if (checked === undefined) return <Outcome job={check}>{null}</Outcome>;

  const isSound = check.result?.facts !== undefined;
  const canRun = check.isCurrent && isSound && checked.inputProblem === undefined;
  const whenSound = (part: VNode | false): VNode => (
    <div class={isSound && check.isCurrent ? '' : 'stale'}>{part}</div>
  );
  const set = (name: string, setting?: Setting): void =>
    update((old) => ({ choices: withSetting(old.choices, name, setting) }));

  return (
    <div class="editor">
      <Toolbar {...props} linked={linked} onChange={(change) => update(() => change)} />
      <Form
        fields={description.fields}
        choices={choices}
        checked={checked}
        onChange={set}
        onNote={(note) => update(() => ({ notes: [note] }))}
      />
      <section class="results" aria-label="Results">
        {notes.map((note) => (
          <Notice tone="bad">
            <span>{note}</span>
          </Notice>
        ))}
        <FailureNotice failure={check.failure} />
        <Problems problems={checked.problems} fields={description.fields} onDrop={set} />
        {whenSound(facts !== undefined && <Headline facts={facts} />)}
        <InputBar
          files={files}
          filesDoc={description.filesDoc}
          checked={checked}
          onChange={setFiles}
        />
        <Tabs
          tabs={{
            Overview: (isOpen) => (
              <>
                {description.hasPreview && (
                  <Preview subject={subject} isWanted={isOpen && canRun} />
                )}
                {whenSound(facts !== undefined && <Figures facts={facts} />)}
              </>
            ),
            Ports: () => whenSound(facts !== undefined && <Ports facts={facts} />),
            Simulate: (isOpen) => <Simulation subject={subject} isWanted={isOpen && canRun} />,
            Generate: (isOpen) => (
              <Generate
                subject={subject}
                output={output}
                isWanted={isOpen && canRun}
                onChange={(chosen) => update(() => ({ output: chosen }))}
              />
            ),
          }}
        />
      </section>
    </div>
  );
}

export function Editor({ coreId }: { readonly coreId: string }): VNode {
  const job = useJob('describe', coreId);
  if (job.result === undefined) return <Outcome job={job}>{null}</Outcome>;
  return <Workspace coreId={coreId} description={job.result} />;
}

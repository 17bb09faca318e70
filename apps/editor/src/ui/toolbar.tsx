import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { buses } from '../choices.js';
import type { Description } from '../work/describe.js';
import { FileButton, readSmallFile, WordSelect } from './parts.js';
import { useLane } from './use-job.js';
import { linkTo, type Linked } from './use-link.js';

interface ToolbarProps {
  readonly coreId: string;
  readonly description: Description;
  readonly linked: Linked;
  readonly onChange: (change: Partial<Linked>) => void;
}

export function Toolbar({ coreId, description, linked, onChange }: ToolbarProps): VNode {
  const lane = useLane();
  const [copied, setCopied] = useState<Linked>();
  const { preset = '', bus, settings } = linked.choices;
  const startFrom = (name: string): void =>
    onChange({ choices: { bus, preset: name === '' ? undefined : name, settings: new Map() } });

  const load = async (file: File): Promise<void> => {
    const bytes = await readSmallFile(file);
    if (typeof bytes === 'string') return onChange({ notes: [bytes] });
    lane.run('readParameterFile', { coreId, file: file.name, bytes }, (reply) => {
      if ('failure' in reply) onChange({ notes: [reply.failure.message] });
      else onChange({ ...reply.result, output: { ...linked.output, ...reply.result.output } });
    });
  };
  const copyLink = async (): Promise<void> => {
    try {
      const link = linkTo(linked);
      if (link === undefined) return onChange({});
      await navigator.clipboard.writeText(link);
      setCopied(linked);
    } catch {
      onChange({ notes: ['The browser would not copy it; take the link from the address bar.'] });
    }
  };

  return (
    <div class="toolbar row">
      <span class="labelled">
        <label for="preset">Preset</label>
        <select
          id="preset"
          value={preset}
          onChange={({ currentTarget }) => startFrom(currentTarget.value)}
        >
          {[...new Set(['', ...description.presets, preset])].map((name) => (
            <option value={name}>{name === '' ? 'defaults' : name}</option>
          ))}
        </select>
      </span>
      <span class="labelled">
        <label for="bus">Ports</label>
        <WordSelect
          id="bus"
          labels={buses}
          value={bus}
          onChange={(chosen) => onChange({ choices: { ...linked.choices, bus: chosen } })}
        />
      </span>
      <button disabled={settings.size === 0} onClick={() => startFrom(preset)}>
        Reset changes
      </button>
      <span class="spacer" />
      <FileButton
        label="Open a parameter file"
        accept={description.parameterExtensions.join()}
        onFiles={([file]) => void load(file!)}
      >
        Open parameters…
      </FileButton>
      <button onClick={() => void copyLink()}>{copied === linked ? 'Copied' : 'Copy link'}</button>
    </div>
  );
}

import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Choices, Setting } from '../choices.js';
import type { Checked } from '../work/check.js';
import type { Field } from '../work/describe.js';
import { FieldRow } from './field.js';
import { readSmallFile } from './parts.js';

interface FormProps {
  readonly fields: readonly Field[];
  readonly choices: Choices;
  readonly checked: Checked;
  readonly onChange: (name: string, setting: Setting | undefined) => void;
  readonly onNote: (note: string) => void;
}

export function Form({ fields, choices, checked, onChange, onNote }: FormProps): VNode {
  const [search, setSearch] = useState('');
  const problemOf = (name: string): string | undefined =>
    checked.problems.find(({ parameter }) => parameter === name)?.message;
  const isShown = ({ name, doc }: Field): boolean =>
    `${name} ${doc}`.toLowerCase().includes(search.trim().toLowerCase()) ||
    problemOf(name) !== undefined;
  const takeFile = async (name: string, file: File): Promise<void> => {
    const bytes = await readSmallFile(file);
    if (typeof bytes === 'string') onNote(bytes);
    else onChange(name, { file: file.name, bytes });
  };

  return (
    <section class="form" aria-label="Parameters">
      <input
        type="search"
        placeholder={`Search ${fields.length} parameters`}
        aria-label="Search the parameters"
        onInput={({ currentTarget }) => setSearch(currentTarget.value)}
      />
      <div class="fields">
        {fields.filter(isShown).map((field) => (
          <FieldRow
            key={field.name}
            field={field}
            setting={choices.settings.get(field.name)}
            settled={checked.texts[field.name]!}
            problem={problemOf(field.name)}
            onChange={(setting) => onChange(field.name, setting)}
            onFile={(file) => void takeFile(field.name, file)}
          />
        ))}
      </div>
    </section>
  );
}

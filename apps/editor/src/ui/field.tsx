import type { VNode } from 'preact';
import type { Setting } from '../choices.js';
import type { Field } from '../work/describe.js';
import { FileButton } from './parts.js';

interface FieldProps {
  readonly field: Field;
  /** Undefined while the user has left it alone. */
  readonly setting: Setting | undefined;
  /** The value that it has come to, by whatever way. */
  readonly settled: string;
  readonly problem: string | undefined;
  readonly onChange: (setting: Setting | undefined) => void;
  readonly onFile: (file: File) => void;
}

const arrowSteps: Readonly<Record<string, number>> = { ArrowUp: 1, ArrowDown: -1 };

function Control({ field, setting, settled, problem, onChange }: FieldProps): VNode {
  const text = setting !== undefined && 'text' in setting ? setting.text : settled;
  const set = (typed: string): void => onChange({ text: typed });
  const shared = {
    id: `param-${field.name}`,
    'aria-invalid': problem !== undefined,
    'aria-describedby': `about-${field.name}`,
  };
  const typed = {
    ...shared,
    value: text,
    placeholder: settled === '' ? 'unset' : settled,
    spellcheck: false,
    autocomplete: 'off',
    onInput: (event: Event) => set((event.currentTarget as HTMLInputElement).value),
  };

  if (field.kind === 'flag') {
    // A link may spell it as yes or 1.
    const checked = (text === 'true' || text === 'false' ? text : settled) === 'true';
    return (
      <input {...shared} type="checkbox" checked={checked} onChange={() => set(String(!checked))} />
    );
  }
  if (field.kind === 'choice') {
    const words = new Set([...(field.isOptional ? [''] : []), ...field.words, text]);
    return (
      <select {...shared} value={text} onChange={({ currentTarget }) => set(currentTarget.value)}>
        {[...words].map((word) => (
          <option value={word}>{word === '' ? 'unset' : word}</option>
        ))}
      </select>
    );
  }
  if (field.kind === 'list') return <textarea {...typed} rows={text.length > 36 ? 3 : 1} />;

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = arrowSteps[event.key];
    if (step === undefined || !/^-?\d+$/.test(text)) return;
    event.preventDefault();
    set(String(Number(text) + step));
  };
  return <input {...typed} type="text" onKeyDown={onKeyDown} />;
}

export function FieldRow(props: FieldProps): VNode {
  const { field, setting, problem, onChange, onFile } = props;
  const { name, doc, kind, choices } = field;
  const range = choices === undefined || kind === 'choice' ? '' : ` (${choices})`;
  return (
    <div class={`field ${kind} ${setting === undefined ? '' : 'changed'}`} data-field={name}>
      <div class="field-name">
        <label for={`param-${name}`}>{name}</label>
        {setting !== undefined && (
          <button
            class="quiet"
            title={`Reset ${name}`}
            aria-label={`Reset ${name}`}
            onClick={() => onChange(undefined)}
          >
            ×
          </button>
        )}
      </div>
      {kind === 'list' && (
        <FileButton label={`Read ${name} from a file`} onFiles={([file]) => onFile(file!)}>
          {setting !== undefined && 'file' in setting ? setting.file : 'From a file…'}
        </FileButton>
      )}
      <Control {...props} />
      <div class="about" id={`about-${name}`}>
        {problem !== undefined && (
          <p class="problem" role="alert">
            {problem}
          </p>
        )}
        <p class="hint">{doc + range}</p>
      </div>
    </div>
  );
}

import type { VNode } from 'preact';
import type { Checked } from '../work/check.js';
import { FileButton, Notice, sizeText } from './parts.js';

interface InputBarProps {
  readonly files: readonly File[];
  readonly filesDoc: string;
  readonly checked: Checked;
  readonly onChange: (files: readonly File[]) => void;
}

export function InputBar({ files, filesDoc, checked, onChange }: InputBarProps): VNode {
  const { implied, inputProblem } = checked;
  const hasFiles = files.length > 0;
  return (
    <div class="input-bar">
      <div class="row">
        <strong>Input</strong>
        {!hasFiles && <span>the core's own test data</span>}
        {files.map((file) => (
          <span class="chip">
            {`${file.name} (${sizeText(file.size)})`}
            <button
              class="quiet"
              aria-label={`Remove ${file.name}`}
              onClick={() => onChange(files.filter((other) => other !== file))}
            >
              ×
            </button>
          </span>
        ))}
        <span class="spacer" />
        <FileButton label="Choose input files" multiple onFiles={onChange}>
          {hasFiles ? 'Replace…' : 'Use your own file…'}
        </FileButton>
        {hasFiles && (
          <FileButton
            label="Add a further input"
            multiple
            onFiles={(more) => onChange([...files, ...more])}
          >
            Add…
          </FileButton>
        )}
      </div>
      <p class="hint">
        {implied.length > 0
          ? `The input sets ${implied.join(', ')}.`
          : `${filesDoc}. Files stay in your browser.`}
      </p>
      {inputProblem !== undefined && (
        <Notice tone="bad">
          <span>{inputProblem}</span>
        </Notice>
      )}
    </div>
  );
}

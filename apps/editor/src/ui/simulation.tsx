import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Subject } from '../choices.js';
import type { Recording } from '../waves/recording.js';
import { WaveViewer } from '../waves/viewer.js';
import type { Comparison } from '../work/compare.js';
import { download, FailureNotice, Notice, Outcome } from './parts.js';
import { useJob, type Job } from './use-job.js';

const stalls = [0, 0.1, 0.3, 0.6];

function Verdict({ job }: { readonly job: Job<Comparison> }): VNode | null {
  const result = job.isCurrent ? job.result : undefined;
  if (job.failure !== undefined) return <FailureNotice failure={job.failure} />;
  if (result?.state !== 'agreed') {
    if (!job.isBusy) return null;
    return (
      <Notice tone="plain">
        <span>Running the RTL against the model…</span>
        {result !== undefined && <progress value={result.share} />}
      </Notice>
    );
  }
  const { amount, notes, output } = result;
  return (
    <Notice tone="good">
      <span>
        {`The RTL and the model agree on all ${amount}.`}
        {notes.map((note) => (
          <p class="hint">{`Note: ${note}.`}</p>
        ))}
      </span>
      {output !== undefined && (
        <button class="primary" onClick={() => download(output, output.name)}>
          {`Download ${output.name}`}
        </button>
      )}
    </Notice>
  );
}

function Waves({
  recording,
  coreId,
}: {
  readonly recording: Recording;
  readonly coreId: string;
}): VNode {
  const { end, period, isCut, dump, firstInput } = recording;
  return (
    <>
      <WaveViewer key={firstInput} recording={recording} />
      <div class="row">
        <span class="hint">
          {`${isCut ? 'The first' : 'All'} ${Math.floor(end / period)} clocks. The VCD has the signals inside the core too.`}
        </span>
        <span class="spacer" />
        <button onClick={() => download(dump, `${coreId}.vcd`)}>Download VCD</button>
      </div>
    </>
  );
}

export function Simulation(props: {
  readonly subject: Subject;
  readonly isWanted: boolean;
}): VNode {
  const { subject, isWanted } = props;
  const [stall, setStall] = useState(0);
  const [outputName, setOutputName] = useState('');
  const simulation = useMemo(() => ({ subject, stall }), [subject, stall]);
  const comparison = useMemo(() => ({ ...simulation, outputName }), [simulation, outputName]);
  const verdict = useJob('compare', comparison, isWanted);
  const waves = useJob('record', simulation, isWanted);
  // A bad file stops both jobs, and need be told only once.
  const isRepeat = waves.failure?.message === verdict.failure?.message;

  return (
    <>
      <div class="row">
        <label for="stall">Idles and stalls</label>
        <select
          id="stall"
          value={stall}
          onChange={({ currentTarget }) => setStall(Number(currentTarget.value))}
        >
          {stalls.map((chance) => (
            <option value={chance}>{chance === 0 ? 'none' : `${100 * chance}% of clocks`}</option>
          ))}
        </select>
        {subject.files.length > 0 && (
          <span class="row">
            <label for="output-name">Output file</label>
            <input
              id="output-name"
              type="text"
              placeholder="like the input"
              title="Its extension selects the format"
              onChange={({ currentTarget }) => setOutputName(currentTarget.value.trim())}
              defaultValue={outputName}
            />
          </span>
        )}
      </div>
      <Verdict job={verdict} />
      <Outcome job={isRepeat ? { ...waves, failure: undefined } : waves}>
        {waves.result !== undefined && <Waves recording={waves.result} coreId={subject.coreId} />}
      </Outcome>
    </>
  );
}

import { counted } from '@ip/common';
import type { VNode } from 'preact';
import type { Facts } from '../work/facts.js';
import { Table } from './parts.js';

interface FactsProps {
  readonly facts: Facts;
}

export function Headline({ facts }: FactsProps): VNode {
  const { latency, throughput, multipliers, ports, isBound = false } = facts;
  const per = throughput.clocks === 1 ? 'a clock' : `in ${throughput.clocks} clocks`;
  const items = {
    Latency: `${isBound ? 'up to ' : ''}${counted(latency, 'clock')}`,
    Throughput: `${isBound ? 'at least ' : ''}${counted(throughput.beats, 'beat')} ${per}`,
    Multipliers: multipliers === 0 ? 'none' : `up to ${multipliers}`,
    Pins: String(ports.reduce((sum, { width }) => sum + width, 0)),
  };
  return (
    <dl class="headline">
      {Object.entries(items).map(([name, text]) => (
        <div>
          <dt>{name}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Figures({ facts }: FactsProps): VNode | null {
  if (facts.figures.length === 0) return null;
  const rows = facts.figures.map(({ name, text, doc }) => [
    <code>{name}</code>,
    <code class="value" data-figure={name}>
      {text}
    </code>,
    <span class="hint">{doc}</span>,
  ]);
  return <Table class="figures" columns={['Figure', 'Value', 'Meaning']} rows={rows} />;
}

export function Ports({ facts }: FactsProps): VNode {
  const rows = facts.ports.map(({ name, direction, width }) => [
    <code>{name}</code>,
    <span class={direction}>{direction}</span>,
    <code>{width}</code>,
  ]);
  return <Table columns={['Port', 'Direction', 'Bits']} rows={rows} />;
}

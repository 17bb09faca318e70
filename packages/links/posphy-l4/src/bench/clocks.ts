import { systemClockOf } from '../calculators.js';
import { endsOf, type Config } from '../config.js';
import { domains } from '../ends.js';

/** One end of the whole link. */
export interface End {
  readonly c: Config;
  /** The bench's name for one of its domains. */
  domain(own: string): string;
}

export interface WholeLink {
  readonly rx: End;
  readonly tx: End;
  readonly far: End;
  /** By the bench's name of each domain. */
  readonly periods: Readonly<Record<string, number>>;
}

/** The period of one word on the bus. */
export const wordTime = 40;

/** The clocks that nothing ties to the bus are unrelated to it, and quick enough to keep it full. */
function periodOf(c: Config, domain: string): number {
  const line = wordTime * c.words;
  const system =
    c.direction === 'tx'
      ? 293
      : Math.max(1, Math.floor((wordTime * c.lvdsRate) / systemClockOf(c).chosen));
  const fixed = { line, system, status: 8 * wordTime, bus: 331 }[domain];
  return fixed ?? Math.max(1, (c.direction === 'tx' ? line : system) - 1 - Number(domain.slice(1)));
}

export function wholeLink(c: Config): WholeLink {
  const ends = endsOf(c);
  const near: End = { c, domain: (own) => own };
  const other = c.direction === 'rx' ? ends.tx : ends.rx;
  // The receiver recovers the transmitter's clock, so at equal widths the two are one.
  const far: End = {
    c: other,
    domain: (own) => (own === 'line' && other.words === c.words ? own : `far_${own}`),
  };
  const periods = [near, far].flatMap((end) =>
    Object.keys(domains(end.c)).map((own) => [end.domain(own), periodOf(end.c, own)] as const),
  );
  const [rx, tx] = c.direction === 'rx' ? [near, far] : [far, near];
  return { rx, tx, far, periods: Object.fromEntries(periods) };
}

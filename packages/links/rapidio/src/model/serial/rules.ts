import type { Control } from '../controls.js';
import { violations, type Finding } from '../findings.js';
import { compensation, idles, isIdle, type Column } from './characters.js';

const limits = { compensation: 5000, status: 1024, leastSpacing: 16, mostSpacing: 32 };
/** A port sends at least this many statuses before anything else. */
export const statusesToSend = 15;

const hasBufferStatus = ({ kind }: Control): boolean =>
  kind === 'status' || kind === 'accepted' || kind === 'retry';

/** The rules of the idle sequence, compensation and status, from a port's initialization on. */
export class SerialRules {
  private wasIdle = true;
  private hasSeenAlign = false;
  private sinceAlign = 0;
  private compensated = 0;
  private sinceCompensation = 0;
  private sinceStatus: number | undefined;
  private statusesOwed: number;

  constructor({ startsUp }: { startsUp: boolean }) {
    this.statusesOwed = startsUp ? statusesToSend : 0;
  }

  /** Takes a column, and what it completed. */
  push(column: Column, findings: readonly Finding[]): Finding[] {
    const controls = findings.flatMap((found) => (found.kind === 'symbol' ? [found.control] : []));
    return violations(
      this.checkIdle(column),
      this.checkCompensation(column[0]!),
      this.checkStatus(column.length, controls),
      this.checkStartUp(controls),
    );
  }

  private checkIdle(column: Column): string | undefined {
    const [{ wasIdle, hasSeenAlign, sinceAlign }, first] = [this, column[0]!];
    this.wasIdle = column.every(isIdle);
    this.hasSeenAlign = this.wasIdle && (hasSeenAlign || first === idles.A);
    this.sinceAlign = this.wasIdle && first !== idles.A ? sinceAlign + 1 : 0;
    if (!this.wasIdle) return undefined;

    if (column.some((character) => character !== first)) return 'the lanes carry unlike idles';
    if (!wasIdle && first !== idles.K) return 'an idle sequence does not start with /K/';
    if (first === idles.A && hasSeenAlign && sinceAlign < limits.leastSpacing) {
      return `under ${limits.leastSpacing} idles between two /A/`;
    }
    const isOverdue = this.sinceAlign === limits.mostSpacing + 1;
    return isOverdue ? `over ${limits.mostSpacing} idles with no /A/` : undefined;
  }

  private checkCompensation(character: number): string | undefined {
    const goesOn = character === compensation[this.compensated];
    this.compensated = goesOn ? this.compensated + 1 : Number(character === idles.K);
    if (this.compensated === compensation.length) this.sinceCompensation = 0;
    if (this.sinceCompensation++ !== limits.compensation) return undefined;
    return `no compensation sequence in ${limits.compensation} code groups`;
  }

  private checkStatus(groups: number, controls: readonly Control[]): string | undefined {
    if (controls.some(hasBufferStatus)) this.sinceStatus = 0;
    if (this.sinceStatus === undefined) return undefined;
    this.sinceStatus += groups;
    if (this.sinceStatus <= limits.status) return undefined;
    this.sinceStatus = undefined;
    return `no buf_status in ${limits.status} code groups`;
  }

  private checkStartUp(controls: readonly Control[]): string | undefined {
    if (this.statusesOwed === 0 || controls.length === 0) return undefined;
    const isStatus = controls.every(({ kind }) => kind === 'status');
    this.statusesOwed = isStatus ? this.statusesOwed - 1 : 0;
    return isStatus ? undefined : 'the status exchange was cut short';
  }
}

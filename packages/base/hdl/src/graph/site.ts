/** Where in the user's source something was declared. The stack is formatted only if read. */
export interface Site {
  readonly stack?: string;
}

const frameDepth = 20;
const locationPattern = /([^\s(@]+):(\d+):\d+\)?$/;
const ownFramePattern = /[\\/]hdl[\\/](src|dist)[\\/]/;

export function captureSite(): Site {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = frameDepth;
  const site = new Error();
  Error.stackTraceLimit = limit;
  return site;
}

/** `fir.ts:41`, for the innermost frame outside the HDL itself. */
export function formatSite(site: Site): string {
  for (const frame of (site.stack ?? '').split('\n')) {
    const [, file, line] = locationPattern.exec(frame) ?? [];
    if (file === undefined) continue;
    if (ownFramePattern.test(file) && !file.includes('.test')) continue;
    return `${file.split(/[\\/]/).at(-1)}:${line}`;
  }
  return 'unknown source';
}

/** Something wrong with a design. */
export interface Fault {
  readonly site: Site;
  readonly message: string;
}

/** Every fault that elaboration found, a line each. */
export class DesignError extends Error {
  override readonly name = 'DesignError';
  readonly faults: readonly string[];

  constructor(faults: readonly Fault[]) {
    const lines = [...new Set(faults.map(({ site, message }) => `${formatSite(site)} ${message}`))];
    super(lines.join('\n'));
    this.faults = lines;
  }
}

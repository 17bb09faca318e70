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

let isLocating = false;
const nowhere: Site = {};

/** The site of something that only a fault would name. It is known inside `locatingFaults`. */
export function siteForFaults(): Site {
  return isLocating ? captureSite() : nowhere;
}

/**
 * Taking a stack for every wire would be a third of the cost of a description. So `describe`
 * runs without them, and again with them only if it has faults to report.
 */
export function locatingFaults<T>(describe: () => T): T {
  try {
    return describe();
  } catch (error) {
    if (isLocating || !(error instanceof DesignError)) throw error;
    isLocating = true;
    try {
      describe();
    } finally {
      isLocating = false;
    }
    throw error;
  }
}

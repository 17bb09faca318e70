import { resolve } from 'node:path';
import { Refusal } from '@ip/common';
import { writeCoefficients } from '@ip/formats';
import { commitAll, draftFile, type Output } from '../io/output.js';
import { note, printJson } from '../print.js';
import { responseSvg, responseText } from './design-charts.js';
import { designed, withFlagNames } from './design-methods.js';
import type { DesignOptions, MethodName, Outcome } from './design-methods.js';
import { defaultCore, parameterFile, type ParameterFile } from './design-params.js';
import {
  findingsOf,
  parameterFileAdvice,
  reportData,
  reportText,
  responseCsv,
} from './design-report.js';
import type { Findings } from './design-report.js';
import { shown } from './design-show.js';

interface ResultFile {
  readonly path: string;
  readonly text: string;
  readonly holds: string;
}

const isParameters = (path: string): boolean => /\.json$/i.test(path);
const isTaps = (path: string): boolean => /\.(coe|txt|csv)$/i.test(path);

/** Refuses what cannot be written, before any time is spent on designing. */
function checkOutputs(method: MethodName, subject: string, options: DesignOptions): void {
  const { output = [], plot, csv } = options;
  const unknown = output.find((path) => !isParameters(path) && !isTaps(path));
  if (unknown !== undefined) {
    throw new Refusal(`-o ${unknown}: write parameters as .json, or taps as .coe, .txt or .csv`);
  }
  if (plot !== undefined && !/\.svg$/i.test(plot)) {
    throw new Refusal(`--plot ${plot}: the plot is written as .svg`);
  }
  if (options.real && !output.some(isTaps)) {
    throw new Refusal('--real is for a file of taps; add -o with .coe, .txt or .csv');
  }
  if (options.core !== undefined && method !== 'show' && !output.some(isParameters)) {
    throw new Refusal('--core is for a parameter file; add -o with .json');
  }
  if (csv === '-' && options.json) {
    throw new Refusal('--csv - and --json cannot share standard output');
  }

  const paths = [...(method === 'show' ? [subject] : []), ...output, plot ?? [], csv ?? []].flat();
  const resolved = paths.map((path) => resolve(path));
  const twice = paths.find((_, index) => resolved.indexOf(resolved[index]!) < index);
  if (twice !== undefined) throw new Refusal(`${twice} is named twice, and would be overwritten`);
}

function tapFile(path: string, { real, quantised, width }: Outcome, isReal: boolean): ResultFile {
  if (isReal) return { path, text: writeCoefficients(path, [real.taps]), holds: 'the real taps' };
  return {
    path,
    text: writeCoefficients(path, [quantised.taps], { width }),
    holds: `the ${width}-bit taps; a core that rescales needs coefficientScaling=none to keep them`,
  };
}

function resultFiles(
  findings: Findings,
  parameters: ParameterFile | undefined,
  options: DesignOptions,
): ResultFile[] {
  const { outcome } = findings;
  const { output = [], plot, csv } = options;
  const files = output.map((path) =>
    parameters !== undefined && isParameters(path)
      ? { path, text: parameters.text, holds: parameterFileAdvice(parameters, outcome) }
      : tapFile(path, outcome, options.real === true),
  );
  if (plot !== undefined)
    files.push({ path: plot, text: responseSvg(findings), holds: 'the plot' });
  if (csv !== undefined && csv !== '-') {
    files.push({ path: csv, text: responseCsv(findings), holds: 'both responses' });
  }
  return files;
}

/** `subject` is the file to show, or the type of filter. */
export async function design(
  method: MethodName,
  subject: string,
  options: DesignOptions,
): Promise<void> {
  checkOutputs(method, subject, options);
  const outcome =
    method === 'show'
      ? await shown(subject, options)
      : withFlagNames(() => designed(method, subject, options));
  const findings = findingsOf(outcome);
  const wantsParameters = options.output?.some(isParameters) === true;
  const parameters = wantsParameters
    ? await parameterFile(options.core ?? defaultCore, outcome)
    : undefined;

  const files = resultFiles(findings, parameters, options);
  const drafts: Output[] = [];
  for (const { path, text } of files) drafts.push(await draftFile(path, text));
  await commitAll(drafts);

  if (options.json) printJson(reportData(findings, parameters));
  else if (options.csv === '-') process.stdout.write(responseCsv(findings));
  else {
    const written = files.map(({ path, holds }) => `Wrote ${path}, ${holds}.`).join('\n');
    const parts = [reportText(findings), options.chart ? responseText(findings) : '', written];
    console.log(parts.filter((part) => part !== '').join('\n\n'));
  }
  for (const warning of outcome.real.warnings) note(warning);
}

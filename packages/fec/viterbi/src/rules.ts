import { ParameterRefusal } from '@ip/common';
import { decoderPresets, type Codes } from '@ip/trellis';
import { params, type ViterbiParams } from './params.js';

const maxParallelOutputs = 4;

/** A saved parameter file states every value, so only one that differs from its default counts. */
function refuseIfChanged(p: ViterbiParams, name: keyof ViterbiParams, reason: string): void {
  if (p[name] !== params[name].default) throw new ParameterRefusal(name, reason);
}

function checkArchitecture(p: ViterbiParams, { maxOutputs }: Codes): void {
  if (p.architecture === 'hybrid') {
    refuseIfChanged(p, 'optimization', 'it applies only to architecture=parallel');
    if (p.bestStateFinder === false) {
      throw new ParameterRefusal('bestStateFinder', 'architecture=hybrid always has one');
    }
    if (!Number.isInteger(Math.log2(p.acsUnits))) {
      throw new ParameterRefusal(
        'acsUnits',
        `found ${p.acsUnits}, but it must be 1, 2, 4, 8 or 16`,
      );
    }
    return;
  }
  refuseIfChanged(p, 'acsUnits', 'it applies only to architecture=hybrid');
  if (maxOutputs > maxParallelOutputs) {
    throw new ParameterRefusal(
      p.codeSets === undefined ? 'polynomials' : 'codeSets',
      `found ${maxOutputs} polynomials, but a parallel core takes at most ${maxParallelOutputs}; ` +
        'set architecture=hybrid',
    );
  }
  if (p.bestStateFinder === true && p.optimization !== 'none') {
    const reason = `optimization=${p.optimization} has none; set it to false, or optimization=none`;
    throw new ParameterRefusal('bestStateFinder', reason);
  }
}

function checkTermination(p: ViterbiParams): void {
  if (p.termination === 'terminated' || p.optimization === 'continuous') return;
  const need = `${p.termination} traces back from the best state`;
  if (p.optimization === 'block') {
    const cure = 'set optimization=none, or termination=terminated if blocks end in a known state';
    throw new ParameterRefusal('termination', `${need}, which block cannot find; ${cure}`);
  }
  if (p.bestStateFinder === false) {
    throw new ParameterRefusal('termination', `${need}, so it needs bestStateFinder=true`);
  }
}

/** Whether the traceback is the default, or came with the code from a preset. */
function isInheritedTraceback(p: ViterbiParams, { maxConstraintLength }: Codes): boolean {
  if (p.traceback === undefined || p.traceback === 6 * maxConstraintLength) return true;
  return Object.values(decoderPresets).some(
    ({ traceback, puncture }) =>
      traceback === p.traceback &&
      puncture !== undefined &&
      String(puncture) === String(p.puncture),
  );
}

function checkOptimization(p: ViterbiParams, codes: Codes): void {
  if (p.optimization === 'block') {
    if (isInheritedTraceback(p, codes)) return;
    const reason = 'optimization=block traces back over the whole block; maxBlock sets its size';
    throw new ParameterRefusal('traceback', reason);
  }
  if (p.optimization === 'continuous' || p.termination !== 'tailBiting') {
    const reason = 'only optimization=block and termination=tailBiting store a whole block';
    refuseIfChanged(p, 'maxBlock', reason);
  }
  const lengths = new Set(codes.codes.map((code) => code.constraintLength));
  if (p.optimization === 'continuous' && lengths.size > 1) {
    const found = `found constraint lengths ${[...lengths].join(', ')}`;
    throw new ParameterRefusal('codeSets', `${found}, but optimization=continuous takes only one`);
  }
}

function checkEstimator(p: ViterbiParams, { codes }: Codes): void {
  if (!p.berEstimator) {
    refuseIfChanged(p, 'nodeSync', 'it needs berEstimator=true, to tell the right rotation');
    refuseIfChanged(p, 'errorCountBits', 'there is no count; set berEstimator=true too');
  }
  if (codes.every((code) => code.mode === 'tcm')) {
    refuseIfChanged(p, 'berEstimator', 'it counts nothing in mode tcm');
  }
}

/** The rules between parameters. Throws a `ParameterRefusal`. */
export function checkRules(p: ViterbiParams, codes: Codes): void {
  checkArchitecture(p, codes);
  checkTermination(p);
  checkOptimization(p, codes);
  checkEstimator(p, codes);
  if (p.inputCodeSet >= codes.codes.length) {
    const last = `the last code set is number ${codes.codes.length - 1}`;
    throw new ParameterRefusal('inputCodeSet', `found ${p.inputCodeSet}, but ${last}`);
  }
}

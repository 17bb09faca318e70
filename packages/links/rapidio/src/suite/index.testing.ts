// What both cores must do alike, tested on each against the model.
import { describe } from 'vitest';
import { receivingTests } from './receiving.testing.js';
import { recoveryTests, registerTests } from './recovery.testing.js';
import { Rig } from './rig.testing.js';
import { sendingTests } from './sending.testing.js';

/** Gives a function that starts a configured core afresh, and builds it only once. */
export function starter(adapter, core, options) {
  let rig;
  return (lineOptions) => (rig ??= new Rig(adapter, core, options)).start(lineOptions);
}

export function linkSuite(label, start) {
  describe(`${label}: sending`, () => sendingTests(start));
  describe(`${label}: receiving`, () => receivingTests(start));
  describe(`${label}: recovery`, () => recoveryTests(start));
  describe(`${label}: registers`, () => registerTests(start));
}

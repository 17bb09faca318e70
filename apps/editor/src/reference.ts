/** What the editor shows of a core, for the static pages of the documentation site. */
export { timingDiagram } from './waves/diagram.js';
export { describe } from './work/describe.js';
export { recordWaves } from './work/record.js';
export { briefText } from './work/value-text.js';

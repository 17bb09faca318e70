import { derive } from './config.js';
import { params } from './params.js';

const defaults = Object.fromEntries(
  Object.entries(params).map(([name, param]) => [name, param.default]),
);

/** One end's configuration, for tests of its parts. */
export const configOf = (values = {}) =>
  derive({ ...defaults, ...values }, (name) => name in values);

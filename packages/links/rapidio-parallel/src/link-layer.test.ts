import { linkSuite } from '../../rapidio/src/suite/index.testing.js';
import { bothWidths } from './line.testing.js';

for (const [width, start] of bothWidths) linkSuite(`${width} bits`, start);

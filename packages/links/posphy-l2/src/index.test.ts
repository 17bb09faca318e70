import { describeLink } from '../../posphy/src/link-suite.testing.js';
import { describePins } from '../../posphy/src/pins-suite.testing.js';
import { posphyL2 } from './index.js';

describePins(posphyL2, 2);
describeLink(posphyL2, 2);

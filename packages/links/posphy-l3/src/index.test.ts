import { describeLink } from '../../posphy/src/link-suite.testing.js';
import { describePins } from '../../posphy/src/pins-suite.testing.js';
import { posphyL3 } from './index.js';

describePins(posphyL3, 3);
describeLink(posphyL3, 3);

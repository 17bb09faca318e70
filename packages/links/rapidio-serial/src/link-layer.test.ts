import { linkSuite } from '../../rapidio/src/suite/index.testing.js';
import { serialStarter } from './rig.testing.js';

linkSuite('1x', serialStarter({}));
linkSuite('4x at 64 bits', serialStarter({ lanes: 4, dataWidth: 64, linkRequestAttempts: 3 }));

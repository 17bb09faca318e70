// The bundles that Platform Designer has a type of interface for.
import type { Bundle } from './subject.js';

export type Word = string | number | boolean;
export type Properties = Readonly<Record<string, Word | undefined>>;

export interface InterfaceType {
  readonly type: string;
  /** A port with any other role goes to a conduit. By default, all are known. */
  readonly roles?: readonly string[];
  propertiesOf(bundle: Bundle): Properties;
}

function streamProperties({ properties: p, ports }: Bundle): Properties {
  const data = ports.find(({ member }) => member?.role === 'data');
  return {
    readyLatency: p.readyLatency,
    dataBitsPerSymbol: data && data.node.width / Number(p.symbolsPerBeat),
    symbolsPerBeat: data && p.symbolsPerBeat,
    firstSymbolInHighOrderBits: p.firstSymbol === 'high',
    maxChannel: p.maxChannel,
  };
}

function mappedProperties({ properties: p, initiates }: Bundle): Properties {
  const ofSlave = {
    maximumPendingReadTransactions: p.readDataValid === true ? p.maxPendingReads : 0,
    maximumPendingWriteTransactions: p.writeResponseValid === true ? p.maxPendingWrites : 0,
  };
  return {
    addressUnits: String(p.addressUnits).toUpperCase(),
    bitsPerSymbol: p.symbolWidth,
    burstcountUnits: 'WORDS',
    constantBurstBehavior: p.constantBurst,
    timingUnits: 'Cycles',
    readLatency: p.readLatency,
    readWaitTime: p.readWait,
    writeWaitTime: p.writeWait,
    ...(initiates ? {} : ofSlave),
  };
}

const streamRoles = 'data valid ready startofpacket endofpacket channel error empty';
const mappedRoles = `chipselect address read write writedata byteenable burstcount beginbursttransfer lock
  debugaccess waitrequest readdata readdatavalid response writeresponsevalid`;

/** By protocol. */
export const interfaceTypes = new Map<string, InterfaceType>([
  [
    'avalon-st',
    { type: 'avalon_streaming', roles: streamRoles.split(' '), propertiesOf: streamProperties },
  ],
  [
    'avalon-mm',
    { type: 'avalon', roles: mappedRoles.split(/\s+/), propertiesOf: mappedProperties },
  ],
  ['axi4-stream', { type: 'axi4stream', propertiesOf: () => ({}) }],
  ['axi4-lite', { type: 'axi4lite', propertiesOf: () => ({}) }],
]);

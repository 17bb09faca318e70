import type { GeneratedFile } from '@ip/core';
import type { Port } from '@ip/hdl';
import { bundlesOf, fileOf, type Bundle, type Subject } from './subject.js';
import { comment, tclWord } from './text.js';

type Word = string | number | boolean;
type Properties = Readonly<Record<string, Word | undefined>>;

interface Interface {
  readonly name: string;
  readonly type: string;
  readonly initiates?: boolean;
  readonly properties: Properties;
  readonly ports: readonly Port[];
  roleOf(port: Port): string;
}

const command = (...words: Word[]): string => words.map(tclWord).join(' ');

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

const protocols = new Map([
  ['avalon-st', { type: 'avalon_streaming', propertiesOf: streamProperties }],
  ['avalon-mm', { type: 'avalon', propertiesOf: mappedProperties }],
]);

function clocking(ports: readonly Port[], root: string | undefined): Properties {
  const reset = ports.find((port) => port.kind === 'reset' && port.root === root);
  return { associatedClock: root, associatedReset: reset?.name };
}

function clocksAndResets({ core, ports }: Subject): Interface[] {
  const domains = Object.values(core.declaration.domains?.(core.config) ?? {});
  const isAsync = ({ name }: Port): boolean =>
    domains.some(
      (pins) => pins !== 'inherited' && pins.reset?.name === name && pins.reset.async === true,
    );

  return ports.flatMap((port): Interface[] => {
    const alone = { name: port.name, type: port.kind, ports: [port] };
    if (port.kind === 'data') return [];
    if (port.kind === 'clock') return [{ ...alone, properties: {}, roleOf: () => 'clk' }];
    const synchronousEdges = isAsync(port) ? 'DEASSERT' : 'BOTH';
    const properties = { associatedClock: port.root, synchronousEdges };
    return [{ ...alone, properties, roleOf: () => (port.activeLow ? 'reset_n' : 'reset') }];
  });
}

function avalonInterfaces({ ports }: Subject): Interface[] {
  return bundlesOf(ports).flatMap((bundle) => {
    const protocol = protocols.get(bundle.protocol);
    if (protocol === undefined) return [];
    const timing = clocking(ports, bundle.ports[0]!.root);
    const properties = { ...timing, ...protocol.propertiesOf(bundle) };
    return [{ ...bundle, type: protocol.type, properties, roleOf: (port) => port.member!.role }];
  });
}

/** A conduit for each clock, with the ports that no other interface has. */
function conduits({ ports }: Subject, others: readonly Interface[]): Interface[] {
  const taken = new Set(others.flatMap((other) => other.ports));
  const loose = ports.filter((port) => !taken.has(port));
  return Array.from(new Set(loose.map(({ root }) => root)), (root) => ({
    name: `${root ?? 'asynchronous'}_conduit`,
    type: 'conduit',
    properties: clocking(ports, root),
    ports: loose.filter((port) => port.root === root),
    roleOf: (port) => port.name.toLowerCase(),
  }));
}

function interfaceLines(face: Interface): string[] {
  const { name } = face;
  const portLine = (port: Port): string => {
    const direction = port.direction === 'input' ? 'Input' : 'Output';
    const role = face.roleOf(port);
    return command('add_interface_port', name, port.name, role, direction, port.node.width);
  };
  return [
    '',
    command('add_interface', name, face.type, face.initiates === true ? 'start' : 'end'),
    ...Object.entries(face.properties).flatMap(([key, value]) =>
      value === undefined ? [] : [command('set_interface_property', name, key, value)],
    ),
    ...face.ports.map(portLine),
  ];
}

function filesetLines({ name, lang, rtl, hasConstraints }: Subject): string[] {
  const language = lang.toUpperCase();
  const file = (path: string, type: string): string =>
    command('add_fileset_file', path.split('/').at(-1)!, type, 'PATH', path);
  const fileset = (kind: string): string[] => [
    '',
    command('add_fileset', kind, kind, '', ''),
    command('set_fileset_property', kind, 'TOP_LEVEL', name),
    ...rtl.map((path) => file(path, language)),
  ];
  return [
    ...fileset('QUARTUS_SYNTH'),
    ...(hasConstraints ? [file(`${name}.sdc`, 'SDC')] : []),
    ...fileset(`SIM_${language}`),
  ];
}

/** The description of a component with fixed parameters, for Platform Designer. */
export function platformDesignerComponent(subject: Subject): GeneratedFile {
  const { core, name } = subject;
  const { version, summary, family } = core.declaration;
  const properties = {
    NAME: name,
    DISPLAY_NAME: name,
    VERSION: version,
    GROUP: `ipcore/${family}`,
    DESCRIPTION: summary,
    EDITABLE: false,
  };
  const known = [...clocksAndResets(subject), ...avalonInterfaces(subject)];
  return fileOf(`${name}_hw.tcl`, [
    ...comment('#', core.header),
    '',
    'package require -exact qsys 16.1',
    '',
    ...Object.entries(properties).map((entry) => command('set_module_property', ...entry)),
    ...filesetLines(subject),
    ...[...known, ...conduits(subject, known)].flatMap(interfaceLines),
  ]);
}

import type { GeneratedFile } from '@ip/core';
import type { Port } from '@ip/hdl';
import { interfaceTypes, type Properties, type Word } from './interfaces.js';
import { bundlesOf, fileOf, type Subject } from './subject.js';
import { comment, tclWord } from './text.js';

interface Interface {
  readonly name: string;
  readonly type: string;
  readonly initiates?: boolean;
  readonly properties: Properties;
  readonly ports: readonly Port[];
  roleOf(port: Port): string;
}

const command = (...words: Word[]): string => words.map(tclWord).join(' ');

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

function busInterfaces({ ports }: Subject): Interface[] {
  return bundlesOf(ports).flatMap((bundle) => {
    const protocol = interfaceTypes.get(bundle.protocol);
    if (protocol === undefined) return [];
    const timing = clocking(ports, bundle.ports[0]!.root);
    const properties = { ...timing, ...protocol.propertiesOf(bundle) };
    const roleOf = (port: Port): string => port.member!.role;
    const own = bundle.ports.filter((port) => protocol.roles?.includes(roleOf(port)) ?? true);
    return [{ ...bundle, type: protocol.type, properties, ports: own, roleOf }];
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
  const known = [...clocksAndResets(subject), ...busInterfaces(subject)];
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

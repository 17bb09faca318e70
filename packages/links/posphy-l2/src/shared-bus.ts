import { connectAtlantic, type AtlanticPort } from '@ip/atlantic';
import { Refusal } from '@ip/common';
import { anyOf, bool, defineModule, output, pack } from '@ip/hdl';
import type { Bool, ModuleDefinition, Outside, PortSpec, PortSpecs, UInt, Wire } from '@ip/hdl';
import { isBus, joiningProblem, pinsOf, posphyModule, releaseOwnResets } from '@ip/posphy';
import type { Pin, Pins, Ports, Structure } from '@ip/posphy';

/** The `config` of each core. Their B ports are Atlantic, on the bus's clock. */
export interface SharedBusParams {
  readonly link: Structure;
  /** In the order of their addresses, which together are the link's. */
  readonly phys: readonly Structure[];
}

function checkSharedBus({ link, phys }: SharedBusParams): void {
  const refuse = (problem: string): never => {
    throw new Refusal(`these cores cannot share a bus: ${problem}`);
  };
  if (link.a.layer !== 'link' || link.a.level.number !== 2) refuse('the first is no level 2 link');
  const paths = [link, ...phys].flatMap((each) => each.paths);
  if (paths.some(({ b, domain }) => isBus(b) || domain !== 'a')) {
    refuse("every B must be Atlantic, on A's clock");
  }
  let address = link.a.baseAddress;
  for (const phy of phys) {
    const isSink = phy.a.direction === 'sink';
    const problem = isSink ? joiningProblem(link, phy) : joiningProblem(phy, link);
    if (problem !== undefined) refuse(problem);
    if (phy.a.baseAddress !== address) refuse(`a PHY is at ${phy.a.baseAddress}, not ${address}`);
    address += phy.paths.length;
  }
  const count = address - link.a.baseAddress;
  if (count !== link.paths.length)
    refuse(`the link has ${link.paths.length} channels, not ${count}`);
}

/** The B ports of some instances in a row, named `prefix0`, `prefix1` and so on. */
function portsOfB(prefix: string, structures: readonly Structure[]): Record<string, PortSpec> {
  const specs = structures.flatMap((structure) => {
    const ports = posphyModule.ports(structure);
    return structure.paths.map((_, index) => ports[`b${index + 1}`]!);
  });
  return Object.fromEntries(specs.map((spec, index) => [`${prefix}${index}`, spec]));
}

/** Released outputs are 0, so an OR stands for the tri-state wire. Direct flags have a wire each. */
function resolve({ line }: Pin, phys: readonly Pins[]): UInt {
  const values = phys.map((phy) => phy.value(line));
  return line === 'direct' ? pack(values) : values.reduce((all, value) => all.or(value));
}

function isContended({ line }: Pin, phys: readonly Pins[]): Bool {
  const drivers = phys.map((phy) => phy.isHigh(line));
  return anyOf(drivers.map((drives, index) => drives.and(anyOf(drivers.slice(0, index)))));
}

/**
 * One link and several PHYs on one level 2 bus, inside one chip. `link0`, `link1` and so on are the
 * link's B ports, and `phy0`, `phy1` those of all the PHYs. `contention` says that two drove at once.
 */
export const sharedBus: ModuleDefinition<SharedBusParams, PortSpecs> = defineModule({
  name: 'shared_bus',
  doc: 'A POS-PHY level 2 link, and the PHYs that share its bus.',
  domains: () => ({ a: 'inherited' as const }),
  ports: ({ link, phys }: SharedBusParams): PortSpecs => ({
    ...portsOfB('link', [link]),
    ...portsOfB('phy', phys),
    contention: output(bool),
  }),
  rtl(m, io: Record<string, unknown>, params) {
    checkSharedBus(params);
    const place = (prefix: string, structures: readonly Structure[]): Pins[] => {
      let port = 0;
      return structures.map((structure, index) => {
        const core: Outside<Ports> = m.instance(`${prefix}_core${index}`, posphyModule, structure);
        releaseOwnResets(core, structure);
        structure.paths.forEach((_, channel) =>
          connectAtlantic(
            core[`b${channel + 1}`] as AtlanticPort,
            io[`${prefix}${port++}`] as AtlanticPort,
          ),
        );
        return core.a;
      });
    };
    const [link, phys] = [place('link', [params.link])[0]!, place('phy', params.phys)];

    for (const pin of pinsOf(link.bus)) {
      if (pin.from === 'phy') link.drive({ [pin.line]: resolve(pin, phys) });
      else for (const phy of phys) phy.drive({ [pin.line]: link.value(pin.line) });
    }
    const enables = pinsOf(phys[0]!.bus).filter(({ line }) => line.endsWith('Driven'));
    (io.contention as Wire<Bool>).set(anyOf(enables.map((pin) => isContended(pin, phys))));
  },
});

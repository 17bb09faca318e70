import { quoted, Refusal, suggestion } from '@ip/common';
import type { PortSpecs } from '@ip/hdl';
import { ConfiguredCore } from './configured.js';
import type { CoreDeclaration } from './declaration.js';
import { jsonSchemaOf, type Param, type ParamShape, type ParamsOf } from './params.js';
import { paramNamed, resolveParams } from './resolve.js';

/** A core, before its parameters are chosen. */
export class Core<
  Shape extends ParamShape = ParamShape,
  Config = unknown,
  Ports extends PortSpecs = PortSpecs,
  In = unknown,
  Out = unknown,
> {
  constructor(readonly declaration: CoreDeclaration<Shape, Config, Ports, In, Out>) {}

  get id(): string {
    return this.declaration.id;
  }

  get presetNames(): string[] {
    return Object.keys(this.declaration.presets ?? {});
  }

  /** The JSON Schema of its parameters. */
  get schema(): Record<string, unknown> {
    return jsonSchemaOf(this.declaration.params);
  }

  param(name: string): Param {
    return paramNamed(this.id, this.declaration.params, name);
  }

  /** A preset's parameters, to spread into `configure`. */
  preset(name: string): Partial<ParamsOf<Shape>> {
    if (this.presetNames.includes(name)) return this.declaration.presets![name]!;
    const advice = suggestion(name, this.presetNames);
    throw new Refusal(`${this.id} has no preset ${quoted(name)}; ${advice}`);
  }

  /** Settles the parameters, taking defaults for those not given. Throws a `Refusal` by name. */
  configure(values: Partial<ParamsOf<Shape>> = {}): ConfiguredCore<Shape, Config, Ports, In, Out> {
    const { declaration } = this;
    const params = resolveParams(this.id, declaration.params, values);
    const isSet = (name: string): boolean => (values[name] ?? undefined) !== undefined;
    return new ConfiguredCore(declaration, declaration.derive(params, isSet));
  }

  /** The values, less those that the core would arrive at by itself from the rest. */
  essentials(values: Partial<ParamsOf<Shape>>): Partial<ParamsOf<Shape>> {
    const outcome = (given: Partial<ParamsOf<Shape>>): string | undefined => {
      try {
        return JSON.stringify(this.configure(given).params);
      } catch (error) {
        if (error instanceof Refusal) return undefined;
        throw error;
      }
    };
    const whole = outcome(values);
    if (whole === undefined) return values;

    let kept = values;
    for (const name of Object.keys(values)) {
      const others = Object.entries(kept).filter(([other]) => other !== name);
      const fewer = Object.fromEntries(others) as Partial<ParamsOf<Shape>>;
      if (outcome(fewer) === whole) kept = fewer;
    }
    return kept;
  }
}

export function defineCore<
  Shape extends ParamShape,
  Config extends ParamsOf<Shape>,
  Ports extends PortSpecs,
  In,
  Out,
>(
  declaration: CoreDeclaration<Shape, Config, Ports, In, Out>,
): Core<Shape, Config, Ports, In, Out> {
  return new Core(declaration);
}

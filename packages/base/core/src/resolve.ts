import { ParameterRefusal, quoted, Refusal, suggestion } from '@ip/common';
import type { Param, ParamShape, ParamsOf, SchemaIssue } from './params.js';

export type Values = Readonly<Record<string, unknown>>;

/** The version of the parameter files that this release writes. */
export const formatVersion = 1;

/** The parameter of this name, or a refusal that suggests one. */
export function paramNamed(id: string, shape: ParamShape, name: string): Param {
  if (Object.hasOwn(shape, name)) return shape[name]!;
  const advice = suggestion(name, Object.keys(shape));
  throw new Refusal(`${id} has no parameter ${quoted(name)}; ${advice}`);
}

function shown(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? `a list of ${value.length}` : 'an object';
}

/** Where in a value the fault lies. Of a union's forms, the one with fewest faults was meant. */
function deepestPath([issue]: readonly SchemaIssue[]): PropertyKey[] {
  if (issue === undefined) return [];
  if (issue.errors === undefined) return [...issue.path];
  const inner = issue.errors
    .toSorted((a, b) => a.length - b.length)
    .map(deepestPath)
    .find((path) => path.length > 0);
  return [...issue.path, ...(inner ?? [])];
}

/** The value, if the parameter allows it. */
export function checkedValue<T>(name: string, param: Param<T>, value: unknown): T {
  // Not the parsed copy: a list that was read from a file is known again by its identity.
  const { error } = param.schema.safeParse(value);
  if (error === undefined) return value as T;

  const path = deepestPath(error.issues);
  const culprit = path.reduce<unknown>((outer, key) => Reflect.get(outer as object, key), value);
  const place = path.length === 0 ? '' : ` at ${path.map((key) => `[${String(key)}]`).join('')}`;
  const found = `found ${shown(culprit)}${place}`;
  throw new ParameterRefusal(name, `${found}, but it must be ${param.allowed}`);
}

/** Checks each value alone, and fills in the defaults. Undefined and null mean unset. */
export function resolveParams<Shape extends ParamShape>(
  id: string,
  shape: Shape,
  values: Values,
): ParamsOf<Shape> {
  for (const name of Object.keys(values)) paramNamed(id, shape, name);
  const entries = Object.entries(shape).map(([name, param]) => {
    const value = values[name] ?? undefined;
    return [name, value === undefined ? param.default : checkedValue(name, param, value)];
  });
  return Object.fromEntries(entries) as ParamsOf<Shape>;
}

/** The parameters in the parsed JSON of a parameter file. Later formats migrate here. */
export function valuesOfFile(fileName: string, json: unknown): Values {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) {
    throw new Refusal(`${fileName}: found ${shown(json)}, but expected an object of parameters`);
  }
  const { formatVersion: version = formatVersion, ...values } = json as Record<string, unknown>;
  if (version !== formatVersion) {
    throw new Refusal(
      `${fileName}: formatVersion is ${shown(version)}, but this release reads ${formatVersion}`,
    );
  }
  // Editors use this key to find a schema.
  delete values.$schema;
  return values;
}

/** The text of a parameter file: a line a parameter. */
export function parameterFileText(params: Values): string {
  const lines = Object.entries({ formatVersion, ...params }).map(
    ([name, value]) => `  "${name}": ${oneLineJson(value)}`,
  );
  return `{\n${lines.join(',\n')}\n}\n`;
}

/** JSON with a blank after each comma of a list, so that it can be wrapped. */
export function oneLineJson(value: unknown): string {
  return Array.isArray(value) ? `[${value.map(oneLineJson).join(', ')}]` : JSON.stringify(value);
}

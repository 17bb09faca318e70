import type { Core } from '@ip/core';

export interface Field {
  readonly name: string;
  readonly doc: string;
  readonly allowed: string;
  readonly choices: string | undefined;
  /** A list stands for everything that is typed freely, or read from a file. */
  readonly kind: 'flag' | 'choice' | 'integer' | 'number' | 'list';
  /** Of a choice. */
  readonly words: readonly string[];
  readonly isOptional: boolean;
}

/** What the form needs to know of a core. */
export interface Description {
  readonly fields: readonly Field[];
  readonly presets: readonly string[];
  readonly filesDoc: string;
  readonly parameterExtensions: readonly string[];
  readonly hasPreview: boolean;
}

interface Schema {
  readonly type?: string;
  readonly enum?: readonly (string | number)[];
}

function kindOf({ type, enum: words }: Schema): Field['kind'] {
  if (words !== undefined) return 'choice';
  if (type === 'boolean') return 'flag';
  return type === 'integer' || type === 'number' ? type : 'list';
}

export function describe(core: Core): Description {
  const { declaration } = core;
  const schemas = core.schema.properties as Record<string, Schema>;
  const fields = Object.entries(declaration.params).map(([name, param]): Field => {
    const { doc, allowed, choices } = param;
    const schema = schemas[name]!;
    const words = schema.enum?.map(String) ?? [];
    const isOptional = param.default === undefined;
    return { name, doc, allowed, choices, kind: kindOf(schema), words, isOptional };
  });
  return {
    fields,
    presets: core.presetNames,
    filesDoc: declaration.files.doc,
    parameterExtensions: [
      '.json',
      ...(declaration.parameterFormats ?? []).map((own) => own.extension),
    ],
    hasPreview: 'preview' in declaration,
  };
}

import { Code, typeCodes, withImmediate, writeCode, writeUnsigned } from './code.js';
import type { CodeType, Statement, ValueType } from './code.js';
import { Writer } from './writer.js';

/** A parameter or local variable. As an expression, it reads the variable. */
export class Local<T extends ValueType = ValueType> extends Code<T> {
  constructor(
    readonly type: T,
    private readonly index: number,
  ) {
    super(0x20, undefined, undefined, writeUnsigned, index);
  }

  set(value: Code<T>): Code<'void'> {
    return withImmediate(0x21, writeUnsigned, this.index, value);
  }

  /** Sets the variable and gives the value. */
  tee(value: Code<T>): Code<T> {
    return withImmediate(0x22, writeUnsigned, this.index, value);
  }
}

/** Makes a variable of the function being defined. It is zero on entry. */
export type NewLocal = <T extends ValueType>(type: T) => Local<T>;

type Types = readonly ValueType[];

export interface Signature<Params extends Types = Types, Result extends CodeType = CodeType> {
  readonly params?: Params;
  readonly result?: Result;
  /** The name under which JavaScript may call the function. */
  readonly export?: string;
}

/** A function with a result gives an expression (see `after`), or statements that end in `ret`. */
export type Body<Params extends Types, Result extends CodeType> = (
  params: { [K in keyof Params]: Local<Params[K]> },
  local: NewLocal,
) => Statement | Code<Result>;

export interface Func<Params extends Types = [], Result extends CodeType = 'void'> {
  call(...args: { [K in keyof Params]: Code<Params[K]> }): Code<Result>;
  /** Encodes the body at once, so that its expressions need not stay in memory. */
  define(body: Body<Params, Result>): void;
}

interface Entry extends Signature {
  body?: Uint8Array;
}

const pageBytes = 1 << 16;
const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const sections = { type: 1, import: 2, function: 3, export: 7, code: 10 };

/** Zeroed memory of at least `bytes`. */
export function createMemory(bytes: number): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / pageBytes) });
}

/** Collects functions into a module, which imports one memory as `env.memory`. */
export class ModuleBuilder {
  private readonly entries: Entry[] = [];

  /** A function that can be called before it is defined. */
  declare<const Params extends Types = [], Result extends CodeType = 'void'>(
    signature: Signature<Params, Result>,
  ): Func<Params, Result> {
    const entry: Entry = { ...signature };
    const index = this.entries.push(entry) - 1;
    return {
      call: (...args) => withImmediate(0x10, writeUnsigned, index, args),
      define(body) {
        if (entry.body !== undefined) throw new Error(`function ${index} is defined twice`);
        entry.body = encodeBody(entry.params ?? [], body as Body<Types, CodeType>);
      },
    };
  }

  func<const Params extends Types = [], Result extends CodeType = 'void'>(
    signature: Signature<Params, Result>,
    body: Body<Params, NoInfer<Result>>,
  ): Func<Params, Result> {
    const func = this.declare(signature);
    func.define(body);
    return func;
  }

  encode(): Uint8Array<ArrayBuffer> {
    const module = new Writer();
    module.bytes(header);
    const indices = [...this.entries.keys()];
    const exported = indices.filter((index) => this.entries[index]!.export !== undefined);

    writeSection(module, sections.type, this.entries, (writer, { params = [], result }) => {
      writer.byte(0x60);
      writer.sized(params.map((type) => typeCodes[type]));
      writer.sized(result === undefined || result === 'void' ? [] : [typeCodes[result]]);
    });
    writeSection(module, sections.import, ['memory'], (writer, name) => {
      const memoryOfAnySize = [0x02, 0x00, 0x00];
      writeName(writer, 'env');
      writeName(writer, name);
      writer.bytes(memoryOfAnySize);
    });
    writeSection(module, sections.function, indices, writeUnsigned);
    writeSection(module, sections.export, exported, (writer, index) => {
      writeName(writer, this.entries[index]!.export!);
      writer.byte(0x00);
      writer.unsigned(index);
    });
    writeSection(module, sections.code, indices, (writer, index) => {
      const { body } = this.entries[index]!;
      if (body === undefined) throw new Error(`function ${index} is declared but not defined`);
      writer.sized(body);
    });
    return module.written();
  }

  compile(): WebAssembly.Module {
    return new WebAssembly.Module(this.encode());
  }
}

/** The exported functions of a new instance. An `i64` is a `bigint` in JavaScript. */
export function instantiate<Exports>(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory = createMemory(0),
): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}

function encodeBody(params: Types, body: Body<Types, CodeType>): Uint8Array {
  const locals: ValueType[] = [];
  const code = body(
    params.map((type, index) => new Local(type, index)),
    (type) => new Local(type, params.length + locals.push(type) - 1),
  );
  const writer = new Writer();
  writer.unsigned(locals.length);
  for (const type of locals) {
    writer.byte(1);
    writer.byte(typeCodes[type]);
  }
  writeCode(writer, code);
  writer.byte(0x0b);
  return writer.written();
}

function writeName(writer: Writer, name: string): void {
  writer.sized(new TextEncoder().encode(name));
}

function writeSection<T>(
  module: Writer,
  id: number,
  items: readonly T[],
  write: (writer: Writer, item: T) => void,
): void {
  const section = new Writer();
  section.unsigned(items.length);
  for (const item of items) write(section, item);
  module.byte(id);
  module.sized(section.written());
}

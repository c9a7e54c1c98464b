/** Stops generated code, whose caller then has the plain reader start again and say what is wrong. */
function giveUp(): never {
  throw new RangeError("The generated reader gave up");
}

/**
 * The source of one generated reader. Only numbers and quoted names are ever written into it.
 * Anything else that it needs is passed to it as a value.
 */
export class Program {
  readonly #constants = new Map<unknown, string>();
  readonly #functions = new Map<object, string>();
  readonly #declarations: string[] = [];

  /** The name by which the code knows `value`. */
  constant(value: unknown): string {
    const name = this.#constants.get(value) ?? `constant${this.#constants.size}`;
    this.#constants.set(value, name);
    return name;
  }

  /** An expression that gives up. */
  get failure(): string {
    return `${this.constant(giveUp)}()`;
  }

  /** Declares one function for `owner`, however often that is used, and gives its name. */
  functionFor(owner: object, parameters: string, body: () => string): string {
    const known = this.#functions.get(owner);
    if (known !== undefined) return known;
    const name = `read${this.#functions.size}`;
    this.#functions.set(owner, name);
    this.#declarations.push(`function ${name}(${parameters}) {\n${body()}\n}`);
    return name;
  }

  /** The value of `expression`, or undefined where code cannot be generated. */
  evaluate(expression: string): unknown {
    const bindings = [...this.#constants.values()].map((name, index) => `const ${name} = constants[${index}];`);
    const source = ['"use strict";', ...bindings, ...this.#declarations, `return ${expression};`].join("\n");
    let link: (constants: unknown[]) => unknown;
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this entry point exists to generate code
      link = new Function("constants", source) as typeof link;
    } catch (error) {
      // Hosts refuse with an EvalError, a TypeError or a plain Error. A SyntaxError would be our own fault.
      if (error instanceof SyntaxError) throw error;
      return undefined;
    }
    return link([...this.#constants.keys()]);
  }
}

export function quoted(name: string): string {
  return JSON.stringify(name);
}

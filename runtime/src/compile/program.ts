import { inField } from "../errors.js";

/** Set by the first refusal, since a content security policy reports every attempt. */
let isForbidden = false;

/**
 * The source of one generated reader. Only numbers and quoted names are ever written into it.
 * Anything else that it needs is passed to it as a value.
 */
export class Program {
  readonly #constants = new Map<unknown, string>();
  readonly #functions = new Map<object, Map<string, string>>();
  readonly #declarations: string[] = [];
  #names = 0;

  /** The name by which the code knows `value`. */
  constant(value: unknown): string {
    const name = this.#constants.get(value) ?? `constant${this.#constants.size}`;
    this.#constants.set(value, name);
    return name;
  }

  /** `statements`, with the value of the expression `step` added to the path of an error that they throw. */
  inField(step: string, statements: string): string {
    return `try {\n${statements}\n} catch (error) {\nthrow ${this.constant(inField)}(error, ${step});\n}`;
  }

  /** Declares one function for each `owner`, list of parameters and `variant`, and gives its name. */
  functionFor(owner: object, parameters: string, body: () => string, variant = ""): string {
    const functions = this.#functions.get(owner) ?? new Map<string, string>();
    this.#functions.set(owner, functions);
    const key = `(${parameters})${variant}`;
    const known = functions.get(key);
    if (known !== undefined) return known;
    const name = this.newName("read");
    functions.set(key, name);
    const statements = body();
    this.#declarations.push(`function ${name}(${parameters}) {\n${statements}\n}`);
    return name;
  }

  countOfFunctions(owner: object): number {
    return this.#functions.get(owner)?.size ?? 0;
  }

  newName(stem: string): string {
    return `${stem}${this.#names++}`;
  }

  /**
   * An expression for a plain object. It is not a literal: once the objects of a literal have been seen to live long,
   * V8 puts all later ones in its old generation, which doubles the cost of those that do not.
   */
  object(properties: readonly (readonly [name: string, value: string])[]): string {
    const name = `Record${this.#declarations.length}`;
    const parameters = properties.map((_, index) => `value${index}`);
    const stores = properties.map(([key], index) => `this[${quoted(key)}] = value${index};`);
    // The comma keeps the function nameless, and so out of a debugger's display of the object.
    this.#declarations.push(`const ${name} = (0, function (${parameters.join(", ")}) {\n${stores.join("\n")}\n});
      ${name}.prototype = Object.prototype;`);
    return `new ${name}(${properties.map(([, value]) => value).join(", ")})`;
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
      isForbidden = true;
      return undefined;
    }
    return link([...this.#constants.keys()]);
  }
}

/** The value of the expression that `build` gives, or undefined where code cannot be generated. */
export function generate(build: (program: Program) => string): unknown {
  if (isForbidden) return undefined;
  const program = new Program();
  return program.evaluate(build(program));
}

export function quoted(name: string): string {
  return JSON.stringify(name);
}

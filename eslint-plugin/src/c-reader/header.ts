import { wordSet } from "../analysis/collections";
import { type Target } from "./abis";
import { enumType, type Enumerators, readEnumerators } from "./enums";
import { evaluate, type Names } from "./expressions";
import { arrayOf, DeclarationError, type DeclaredType } from "./model";
import { isNumberName, numberNamed, pointerType } from "./numbers";
import { type MemberDeclaration, placeMembers, type Wishes } from "./placement";
import { PACKED_KEYWORD } from "./predefined";
import { type Statement, Statements } from "./statements";
import { type Declaration, type Declarator, parseStatement, type Specifier } from "./syntax";
import { type Branch, fail, failOnBranch, isWithin, placeText, settled, type Token } from "./tokens";
import { type Attribute, TAG_KEYWORDS } from "./words";

const MAX_NESTING = 100;

/** These change a layout in ways that are not followed. All others, such as `deprecated`, leave it as it is. */
const UNFOLLOWED_ATTRIBUTES = wordSet("mode vector_size ms_struct randomize_layout");

interface Typedef {
  declaration: Declaration;
  declarator: Declarator;
}

/** The types of a header, each worked out when it is first needed. */
export class Header {
  readonly #statements: Statements;
  readonly #parsed = new Map<Statement, Declaration>();
  readonly #types = new Map<Specifier | Declarator, DeclaredType>();
  readonly #enumerators = new Map<Specifier, Enumerators>();
  readonly #open = new Set<Specifier | Declarator>();

  constructor(
    tokens: readonly Token[],
    readonly target: Target,
    readonly missingIncludes: readonly string[],
  ) {
    this.#statements = new Statements(tokens);
  }

  /** A typedef, or else a tag. Undefined where the header has neither. */
  typeNamed(name: string): { type: DeclaredType; token: Token } | undefined {
    const typedef = this.#typedef(name);
    if (typedef) return { type: this.#typeOfTypedef(typedef), token: typedef.declarator.name };
    const specifier = this.#tagged(name);
    return specifier && { type: this.#typeOfSpecifier(specifier), token: specifier.token };
  }

  /** The type of the last statement, for a struct that is written in a comment. */
  typeOfLast(): DeclaredType | undefined {
    const statement = this.#statements.last;
    return statement && this.#typeOfSpecifier(this.#parse(statement).specifier);
  }

  /** The names that stand for a struct or a union with a body. */
  get recordNames(): string[] {
    const endsBody = ({ tokens }: Statement, name: string) =>
      tokens.at(-2)?.text === name && tokens.some(({ text }) => text === "{");
    const isRecord = ({ tokens }: Statement) => tokens.some(({ text }) => text === "struct" || text === "union");
    const { typedefs, tags } = this.#statements;
    const named = [...typedefs].filter(([name, all]) => all.some((each) => endsBody(each, name) && isRecord(each)));
    return [...new Set([...named, ...[...tags].filter(([, all]) => all.some(isRecord))].map(([name]) => name))];
  }

  /** What to add to a message that something is not declared. */
  get note(): string {
    return this.missingIncludes.length > 0 ? ` Not found: "${this.missingIncludes.slice(0, 3).join('", "')}".` : "";
  }

  #parse(statement: Statement): Declaration {
    const declaration = this.#parsed.get(statement) ?? parseStatement(statement);
    this.#parsed.set(statement, declaration);
    return declaration;
  }

  #typedef(name: string): Typedef | undefined {
    const isItsBase = ({ tokens: [, first, second, third] }: Statement) =>
      first?.text === name ||
      (TAG_KEYWORDS.has(first?.text ?? "") && second?.text === name && third?.text !== name && third?.text !== "{");
    const found = (this.#statements.typedefs.get(name) ?? []).flatMap((statement) => {
      const declaration = isItsBase(statement) ? undefined : this.#parse(statement);
      const declarator = declaration?.declarators.find((each) => each.name.text === name);
      return declaration && declarator ? { declaration, declarator } : [];
    });
    // C lets a typedef be repeated.
    const spellingOf = ({ declaration: { specifier }, declarator }: Typedef) =>
      specifier.body || declarator.steps.length > 0 ? declarator : `${specifier.keyword} ${specifier.name?.text}`;
    const different = [...new Map(found.map((each) => [spellingOf(each), each])).values()];
    return theOne(different, ({ declarator }) => declarator.name);
  }

  #tagged(name: string): Specifier | undefined {
    const all = this.#definedIn(this.#statements.tags.get(name)).filter((each) => each.name?.text === name);
    return theOne(all, ({ token }) => token);
  }

  #definedIn(statements: Statement[] = []): Specifier[] {
    const within = ({ specifier }: Declaration): Specifier[] =>
      specifier.body ? [specifier, ...specifier.body.members.flatMap(within)] : [];
    return statements.flatMap((statement) => within(this.#parse(statement)));
  }

  #once(key: Specifier | Declarator, token: Token, make: () => DeclaredType): DeclaredType {
    const known = this.#types.get(key);
    if (known) return known;
    if (this.#open.has(key)) fail(token, `\`${token.text}\` contains itself.`);
    const type = this.#nested(key, token, make);
    this.#types.set(key, type);
    return type;
  }

  #nested<Result>(key: Specifier | Declarator, token: Token, make: () => Result): Result {
    if (this.#open.size > MAX_NESTING) fail(token, `types are nested more than ${MAX_NESTING} deep.`);
    this.#open.add(key);
    try {
      return make();
    } finally {
      this.#open.delete(key);
    }
  }

  #typeOfTypedef({ declaration, declarator }: Typedef): DeclaredType {
    return this.#once(declarator, declarator.name, () => {
      const type = this.#typeOfDeclarator(declaration, declarator);
      const { aligned } = this.#wishesOf([...declaration.attributes, ...declarator.attributes]);
      // A header may define `__be16` for itself, as a plain `uint16_t`.
      const stated = /^__[lb]e\d+$/.test(declarator.name.text) ? numberNamed(declarator.name, this.target) : undefined;
      const spelling = type.form === "array" ? type.spelling : declarator.name.text;
      return { ...(stated ?? type), spelling, alignment: aligned ?? type.alignment };
    });
  }

  #typeOfDeclarator({ specifier, attributes }: Declaration, { name, steps }: Declarator): DeclaredType {
    const keyword = attributes.find((each) => each.name === PACKED_KEYWORD);
    if (keyword && specifier.body)
      fail(keyword.token, "compilers differ on a `__packed` before `struct`. Put it after.");
    // What a pointer points to need not be known.
    const pointer = steps.lastIndexOf("pointer");
    const spelling = `${specifier.name?.text ?? specifier.token.text} *`;
    let type = pointer < 0 ? this.#typeOfSpecifier(specifier) : pointerType(name, spelling, this.target);
    for (const step of steps.slice(pointer + 1)) {
      if (typeof step === "string") fail(name, `\`${name.text}\` is a function, which has no bytes.`);
      type = arrayOf(type, step.length > 0 ? this.#count(step, name) : undefined);
    }
    return type;
  }

  #typeOfSpecifier(specifier: Specifier): DeclaredType {
    const { keyword, name = specifier.token, body } = specifier;
    if (body) return this.#once(specifier, name, () => this.#define(specifier, body));
    const typedef = keyword || FIXED_BY_STANDARD.test(name.text) ? undefined : this.#typedef(name.text);
    const type = typedef ? this.#typeOfTypedef(typedef) : keyword ? undefined : numberNamed(name, this.target);
    if (type) return type;
    // C++ lets a tag stand alone, as it does in a sketch for Arduino.
    const definition = this.#tagged(name.text);
    if (definition) return this.#typeOfSpecifier(definition);
    return fail(
      name,
      `\`${keyword ? `${keyword} ` : ""}${name.text}\` is not declared in a header that was read.${this.note}`,
    );
  }

  #define(specifier: Specifier, { members, closing }: NonNullable<Specifier["body"]>): DeclaredType {
    const { keyword = "struct", name, token, underlying, attributes, branch } = specifier;
    const spelling = name ? `${keyword} ${name.text}` : keyword;
    const wishes = this.#wishesOf(attributes);
    if (underlying)
      return {
        ...this.#typeOfSpecifier({ ...specifier, keyword: undefined, name: underlying, body: undefined }),
        spelling,
      };
    if (keyword === "enum") return enumType(spelling, this.#enumeratorsOf(specifier), wishes.isPacked, this.target);
    const { limit, branch: packedIn } = closing.packing ?? {};
    if (packedIn && !isWithin(branch, packedIn)) failOnBranch(token, packedIn);
    const stated = attributes.find((each) => each.name === "scalar_storage_order")?.args[0]?.text;
    const order = stated === undefined ? undefined : stated.includes("big") ? "BE" : "LE";
    const all = members.flatMap((member) => this.#membersOf(member));
    return placeMembers({ ...wishes, token, form: keyword, spelling, members: all, limit, order }, this.target);
  }

  #membersOf(declaration: Declaration): MemberDeclaration[] {
    const { specifier, declarators, attributes } = declaration;
    if (declarators.length === 0) {
      const { token, name, body, keyword } = specifier;
      if (!keyword)
        fail(token, `\`${token.text}\` declares no member. If it is a macro, no header that was read defines it.`);
      if (name ?? (!body || keyword === "enum")) return [];
      return [
        {
          ...this.#wishesOf(attributes),
          token,
          name: undefined,
          type: this.#typeOfSpecifier(specifier),
          width: undefined,
        },
      ];
    }
    return declarators.map((declarator) => {
      const [token, type] = [declarator.name, this.#typeOfDeclarator(declaration, declarator)];
      const width = declarator.width && this.#count(declarator.width, token);
      if (width !== undefined && (type.form !== "number" || type.kind === "float" || width > 8 * type.size))
        fail(token, `\`${type.spelling}\` cannot hold a bit field of ${width} bits.`);
      const wishes = this.#wishesOf([...attributes, ...declarator.attributes]);
      return { ...wishes, token, name: token.text || undefined, type, width };
    });
  }

  #wishesOf(attributes: Attribute[]): Wishes {
    const unfollowed = attributes.find(({ name }) => UNFOLLOWED_ATTRIBUTES.has(name));
    if (unfollowed) fail(unfollowed.token, `the attribute \`${unfollowed.name}\` is not followed.`);
    const alignments = attributes.filter(({ name }) => name === "aligned").map((each) => this.#alignmentOf(each));
    return {
      isPacked: attributes.some(({ name }) => name === "packed"),
      aligned: alignments.length > 0 ? Math.max(...alignments) : undefined,
    };
  }

  #alignmentOf({ token, args }: Attribute): number {
    if (args.length === 0) fail(token, "`aligned` with no number differs from one processor to the next.");
    const alignment = this.#typeSpeltBy(args)?.alignment ?? this.#count(args, token);
    return Number.isInteger(Math.log2(alignment))
      ? alignment
      : fail(token, `an alignment of ${alignment} is no power of two.`);
  }

  #count(tokens: Token[], owner: Token): number {
    const count = this.#evaluate(tokens, owner);
    return count >= 0n && count <= 2n ** 32n
      ? Number(count)
      : fail(owner, `\`${owner.text}\` cannot have a size of ${count}.`);
  }

  #evaluate(tokens: Token[], owner: Token): bigint {
    const { int, long = 8 } = this.target.abi;
    const names: Names = {
      intBits: 8 * int,
      longBits: 8 * long,
      valueOf: (name) => this.#valueOf(name),
      typeOf: (inner) => this.#typeSpeltBy(inner),
    };
    return evaluate(settled(tokens, owner.branch), owner, names);
  }

  /** For `sizeof`, a cast and `_Alignas`. */
  #typeSpeltBy(tokens: Token[]): DeclaredType | undefined {
    const [first] = tokens;
    if (!first || !this.#isTypeName(first.text)) return undefined;
    const [keyword, name, end] = ["typedef", "type", ";"].map((text) => ({ ...first, text })) as [Token, Token, Token];
    const declaration = parseStatement({ tokens: [keyword, ...tokens, name, end], branch: first.branch });
    return declaration.declarators[0] && this.#typeOfDeclarator(declaration, declaration.declarators[0]);
  }

  #isTypeName(name: string): boolean {
    return TAG_KEYWORDS.has(name) || name === "const" || isNumberName(name) || this.#typedef(name) !== undefined;
  }

  #valueOf(name: Token): bigint {
    const holds = ({ body }: Specifier) => body?.enumerators.some(({ text }) => text === name.text);
    const enums = this.#definedIn(this.#statements.enumerators.get(name.text)).filter(holds);
    const owner = theOne(
      enums.filter((each) => this.#enumeratorsOf(each).has(name.text)),
      ({ token }) => token,
    );
    const value = owner && this.#enumeratorsOf(owner).get(name.text);
    if (value instanceof DeclarationError) throw value;
    return value ?? fail(name, `\`${name.text}\` is not defined in a header that was read.${this.note}`);
  }

  #enumeratorsOf(specifier: Specifier): Enumerators {
    const known = this.#enumerators.get(specifier);
    if (known) return known;
    const [values, { token, body, branch }] = [new Map() as Enumerators, specifier];
    this.#enumerators.set(specifier, values);
    this.#nested({ ...specifier }, token, () => {
      readEnumerators(body?.enumerators ?? [], branch, values, (tokens, name) => this.#evaluate(tokens, name));
    });
    return values;
  }
}

/** A header that defines these for an old compiler cannot mean anything else by them. */
const FIXED_BY_STANDARD = /^u?int(?:8|16|32|64)_t$/;

/** A lone definition under a condition is the one that is meant: without it, nothing would compile. */
function theOne<Found>(found: Found[], tokenOf: (each: Found) => Token): Found | undefined {
  const [first, second] = found.map(tokenOf);
  if (!first || !second) return found[0];
  const branch: Branch | undefined = first.branch ?? second.branch;
  return branch ? failOnBranch(first, branch) : fail(second, `this is defined twice, first at ${placeText(first)}.`);
}

import * as typescriptParser from "@typescript-eslint/parser";
import type { Linter } from "eslint";

/** The parser that the bins use where a project names none. It reads JS, JSX, TS and TSX. */
export const parser = typescriptParser as unknown as Linter.Parser;

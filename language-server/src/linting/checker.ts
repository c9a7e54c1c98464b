import { dependenciesOf } from "../../../eslint-plugin/src/analysis/program/imports/host";
import type { Preset } from "../client";
import type { Mark } from "../hover/marks";
import { type AnswerTo, type InputOf, type Question, QUESTIONS, type Tree } from "../questions";
import { bomLength } from "../spans";
import { lintWithDefaults } from "./bundled";
import type { Run } from "./probe";
import { type Problem, problemsFrom } from "./problems";

/** A text, and the path that tells the bundled parser how to read it, if it can. */
export interface Job {
  uri: string;
  text: string;
  filePath?: string;
  scriptPath?: string;
  /** The bundled rules, for a process that runs no config. With none, it only parses. */
  preset?: Preset;
  /** Given to keep the tree for questions, in place of the document's last one. */
  treeId?: number;
}

export interface Findings {
  problems: Problem[];
  parses: boolean;
  /** Why the rules could not run on a text that is not at fault. */
  failure?: string;
  dependencies: string[];
}

export interface Query<Name extends Question> {
  uri: string;
  treeId: number;
  question: Name;
  input: InputOf<Name>;
}

export interface Reply<Name extends Question> {
  answer?: AnswerTo<Name>;
  /** Set where this process has yet to parse that text. */
  lacksTree?: boolean;
  dependencies: string[];
}

/** Keeps the last tree of each document, so that its diagnostics, hovers, hints and actions share one parse. */
export class Checker {
  readonly #trees = new Map<string, Tree & { id: number }>();

  async check(
    { uri, text, scriptPath, treeId }: Job,
    lint: () => Run | Promise<Run>,
    isBundled: boolean,
  ): Promise<Findings> {
    const { reports, ...run } = await attempt(lint);
    const problems = problemsFrom(reports, text);
    // A processor may have parsed only a block of the file, and a project's parser may refuse a file that is sound.
    let sourceCode = run.sourceCode?.text.length === text.length - bomLength(text) ? run.sourceCode : undefined;
    if (!sourceCode && scriptPath && (!isBundled || run.crash)) {
      ({ sourceCode } = await attempt(() => lintWithDefaults(text, scriptPath)));
    }
    if (sourceCode && treeId !== undefined) {
      const origin = bomLength(text);
      const marks = problems.map(({ start, end, label, message }): Mark => ({
        range: [start - origin, end - origin],
        label,
        message,
      }));
      this.#trees.set(uri, { id: treeId, text, sourceCode, marks });
    }
    return {
      problems,
      parses: (sourceCode ?? run.sourceCode) !== undefined,
      failure: run.crash ?? (sourceCode && run.syntaxError?.message),
      dependencies: run.sourceCode ? dependenciesOf(run.sourceCode) : [],
    };
  }

  ask<Name extends Question>({ uri, treeId, question, input }: Query<Name>): Reply<Name> {
    const tree = this.#trees.get(uri);
    if (tree?.id !== treeId) return { lacksTree: !tree || tree.id < treeId, dependencies: [] };
    const answer = (QUESTIONS[question] as (tree: Tree, input: InputOf<Name>) => AnswerTo<Name>)(tree, input);
    return { answer, dependencies: dependenciesOf(tree.sourceCode) };
  }

  forget(uri: string): void {
    this.#trees.delete(uri);
  }
}

async function attempt(lint: () => Run | Promise<Run>): Promise<Run & { crash?: string }> {
  try {
    return await lint();
  } catch (error) {
    return { reports: [], crash: (error instanceof Error && error.stack) || String(error) };
  }
}

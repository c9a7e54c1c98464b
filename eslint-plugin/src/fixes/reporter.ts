import type { TSESTree } from "@typescript-eslint/utils";
import type { ReportFixFunction, RuleContext } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, perFile } from "../analysis/file";
import type { Node } from "../analysis/syntax/ast";
import { isSentAsText } from "../analysis/program/sent-as-text";
import { type Edit, mergeEdits, overlap, type Rewrite } from "./edits";
import { createImporter, type Importer } from "./imports";

type Data = Record<string, string | number>;

/** Ways to make one change, best first. The first that the file can import its helpers for is taken. */
export type Alternatives = Rewrite | undefined | (Rewrite | undefined)[];

export interface Suggestion<MessageId extends string> {
  messageId: MessageId;
  data?: Data;
  fix: Alternatives;
}

export interface Finding<MessageId extends string> {
  node: Node;

  messageId: MessageId;
  data?: Data;
  fix?: Alternatives;
  suggest?: Suggestion<MessageId>[];
}

interface Plan {
  node: Node;
  edits: Edit[];
  missing: string[];
}

/**
 * A fix that adds an import spans the file from there to the code, so ESLint applies only one of them a pass, and it
 * stops after ten passes. Where more helpers than this are missing, each such fix brings one use of every other along.
 */
const MAX_SINGLE_IMPORTS = 4;

const sharedByRules = perFile((): { importer?: Importer | null; missing: Set<string> } => ({ missing: new Set() }));

/** Holds a rule's findings until every rule has said which helpers it needs. */
export class Reporter<MessageId extends string> {
  private readonly pending: { finding: Finding<MessageId>; plan: Plan | undefined }[];

  constructor(
    private readonly file: Analysis,
    private readonly context: Readonly<RuleContext<MessageId, readonly unknown[]>>,
    findings: readonly Finding<MessageId>[],
  ) {
    this.pending = findings
      .toSorted((a, b) => a.node.range[0] - b.node.range[0])
      .map((finding) => ({ finding, plan: this.plan(finding.node, finding.fix) }));
    for (const helper of this.pending.flatMap(({ plan }) => plan?.missing ?? []))
      sharedByRules(file).missing.add(helper);
  }

  flush(): void {
    const companions =
      this.pending.length > 1 && sharedByRules(this.file).missing.size > MAX_SINGLE_IMPORTS ? this.firstUses() : [];
    for (const { finding, plan } of this.pending) {
      const suggest = (finding.suggest ?? []).flatMap(({ messageId, data, fix }) => {
        const suggested = this.plan(finding.node, fix);
        return suggested ? [{ messageId, data, fix: this.toFix([suggested]) }] : [];
      });
      const plans = plan && (plan.missing.length > 0 ? withCompanions(plan, companions) : [plan]);
      const { node, messageId, data } = finding;
      this.context.report({ node, messageId, data, fix: plans && this.toFix(plans), suggest });
    }
  }

  private importer(): Importer | null {
    const shared = sharedByRules(this.file);
    if (shared.importer === undefined) shared.importer = createImporter(this.file, this.context) ?? null;
    return shared.importer;
  }

  private plan(node: Node, alternatives: Alternatives): Plan | undefined {
    for (const rewrite of [alternatives].flat()) {
      const used = new Map<string, boolean>();
      const edits = rewrite?.((helper) => {
        const { name, isMissing } = this.importer()?.nameAt(helper, node) ?? { name: helper, isMissing: true };
        used.set(helper, isMissing);
        return name;
      });
      const missing = [...used.keys()].filter((helper) => used.get(helper));
      if (used.size > 0 && isSentAsText(this.file, node)) continue;
      if (edits && (missing.length === 0 || this.importer()?.importEdit(missing, node)))
        return { node, edits, missing };
    }
    return undefined;
  }

  /** The first use of each missing helper that no `eslint-disable` comment may cover. */
  private firstUses(): Plan[] {
    const disabled = this.file.sourceCode
      .getAllComments()
      .flatMap((comment) => disabledLines(comment, this.context.id));
    const firsts = new Map<string, Plan>();
    for (const { plan } of this.pending) {
      const key = plan?.missing.join() ?? "";
      if (!plan || key === "" || firsts.has(key)) continue;
      const { start, end } = plan.node.loc;
      if (!disabled.some(([first, last]) => first <= end.line && start.line <= last)) firsts.set(key, plan);
    }
    return [...firsts.values()];
  }

  private toFix(plans: Plan[]): ReportFixFunction {
    return (fixer) => {
      const missing = [...new Set(plans.flatMap((plan) => plan.missing))];
      const [first] = plans.map(({ node }) => node).toSorted((a, b) => a.range[0] - b.range[0]);
      const importEdit = first && missing.length > 0 ? this.importer()?.importEdit(missing, first) : undefined;
      const { range, text } = mergeEdits(this.file.sourceCode.text, [
        ...(importEdit ? [importEdit] : []),
        ...plans.flatMap(({ edits }) => edits),
      ]);
      return fixer.replaceTextRange(range, text);
    };
  }
}

function withCompanions(plan: Plan, companions: readonly Plan[]): Plan[] {
  const plans = [plan];
  for (const companion of companions) {
    if (companion.missing.join() !== plan.missing.join() && !plans.some(({ edits }) => overlap(edits, companion.edits)))
      plans.push(companion);
  }
  return plans;
}

function disabledLines({ value, loc }: TSESTree.Comment, ruleId: string): [number, number][] {
  const [directive, scope, rules = ""] =
    /^\s*(?:eslint|oxlint)-disable(-next-line|-line)?(?:\s+([^]*))?$/.exec(value) ?? [];
  const named = rules.split(/(?:^|\s)--+\s/)[0]?.trim() ?? "";
  if (directive === undefined || (named !== "" && !named.includes(ruleId))) return [];
  return [[loc.start.line, scope === undefined ? Infinity : loc.end.line + 1]];
}

import type { TSESTree } from "@typescript-eslint/utils";
import type { ReportFixFunction, RuleContext } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, perFile } from "../analysis/file";
import type { Node } from "../analysis/syntax/ast";
import { isSentAsText } from "../analysis/program/sent-as-text";
import { type Edit, mergeEdits, overlap, type Rewrite } from "./edits";
import { canHoldHelpers, createImporter, type Importer } from "./imports";
import { inlineRemedy } from "./inline-remedies";
import type { Alternatives, Remedies } from "./proof";
import { isDefined } from "../analysis/collections";
import { type HelperNeeds, keepDetails } from "./report-details";
import { type Hazard, locationOf } from "../analysis/hazards/hazard";

export interface Report<MessageId extends string> extends Remedies<MessageId> {
  hazard: Hazard<MessageId>;
}

/** Each message ends in this placeholder. */
export const RUNTIME_NOTE = "runtimeNote";

interface Plan {
  node: Node;
  edits: Edit[];
  /** The helpers that the file has yet to import. */
  missing: string[];
  /** Those that the vendored copy has yet to gain. */
  toVendor: string[];
}

/** A remedy as the user is offered it. It has no plan where it cannot be made in this file. */
interface Offer {
  rewrites: Rewrite[];
  plan: Plan | undefined;
}

/**
 * A fix that adds an import spans the file from there to the code, so ESLint applies only one of them a pass, and it
 * stops after ten passes. Where more helpers than this are missing, each such fix brings one use of every other along.
 */
const MAX_SINGLE_IMPORTS = 4;

const sharedByRules = perFile((): { importer?: Importer | null; missing: Set<string> } => ({ missing: new Set() }));

/** Holds a rule's findings until every rule has said which helpers it needs. */
export class Reporter<MessageId extends string> {
  private readonly pending: { report: Report<MessageId>; plan: Plan | undefined }[];

  constructor(
    private readonly file: Analysis,
    private readonly context: Readonly<RuleContext<MessageId, readonly unknown[]>>,
    reports: readonly Report<MessageId>[],
  ) {
    this.pending = reports
      .toSorted((a, b) => a.hazard.node.range[0] - b.hazard.node.range[0])
      .map((report) => ({ report, plan: this.plan(report.hazard.node, report.fix?.rewrite) }));
    for (const helper of this.pending.flatMap(({ plan }) => plan?.missing ?? []))
      sharedByRules(file).missing.add(helper);
  }

  flush(): void {
    const companions =
      this.pending.length > 1 && sharedByRules(this.file).missing.size > MAX_SINGLE_IMPORTS ? this.firstUses() : [];
    for (const { report, plan } of this.pending) {
      const { hazard } = report;
      const { node } = hazard;
      const suggestions = (report.suggest ?? []).map((each) => ({ ...each, plan: this.plan(node, each.fix) }));
      const suggest = suggestions.flatMap(({ messageId, data, plan: suggested }) =>
        suggested ? [{ messageId, data: { ...data, [RUNTIME_NOTE]: "" }, fix: this.toFix([suggested]) }] : [],
      );
      const plans = plan && (plan.missing.length > 0 ? withCompanions(plan, companions) : [plan]);
      const needs = this.needsOf(
        node,
        { rewrites: rewritesIn(report.fix?.rewrite), plan },
        suggestions.map((each) => ({ rewrites: rewritesIn(each.fix), plan: each.plan })),
        plans,
      );
      const way = needs?.way;
      const isLeftForThat = way && (report.fix !== undefined || suggest.length === 0);
      const data = {
        witness: hazard.witness,
        ...hazard.data,
        [RUNTIME_NOTE]: isLeftForThat ? ` The fix needs the runtime${way.advice}` : "",
      };
      const source = plan?.missing.length ? this.importer()?.source : undefined;
      const devDependency = source?.isDevDependency ? source.specifier : undefined;
      keepDetails(this.file, this.context.id, {
        hazard,
        fixTitle: plan && report.fix?.title,
        needs,
        devDependency,
      });
      this.context.report({
        node,
        loc: locationOf(hazard),
        messageId: hazard.kind,
        data,
        fix: plans && this.toFix(plans),
        suggest,
      });
    }
  }

  /** `applied` is the autofix with the others that it brings along. */
  private needsOf(node: Node, fix: Offer, suggestions: Offer[], applied: Plan[] = []): HelperNeeds | undefined {
    const isLeftOut = ({ rewrites, plan }: Offer): boolean => rewrites.length > 0 && !plan;
    const leftOut = fix.plan ? [] : [fix, ...suggestions].filter(isLeftOut);
    const forFix = applied.flatMap(({ toVendor }) => toVendor);
    const forSuggestions = suggestions.flatMap(({ plan }) => (plan ? [plan.toVendor] : []));
    if (leftOut.length + forFix.length + forSuggestions.flat().length === 0) return undefined;
    if (isSentAsText(this.file, node)) return undefined;

    const relying = fix.plan ? [fix] : suggestions.filter(({ rewrites }) => rewrites.every(callsHelper));
    const inlined = canHoldHelpers(this.context) ? leftOut : [];
    return {
      copy: this.importer()?.source?.copy?.path,
      forFix,
      forSuggestions,
      inReserve: relying.flatMap(({ plan }) => plan?.toVendor ?? []),
      way: leftOut.length > 0 ? this.importer()?.wayToRuntime() : undefined,
      inline: inlined.flatMap(({ rewrites: [best] }) => (best ? [inlineRemedy(this.file, best)] : [])),
    };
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
      const toVendor = [...used.keys()].filter((helper) => this.importer()?.isYetToVendor(helper));
      if (edits && (missing.length === 0 || this.importer()?.importEdit(missing, node)))
        return { node, edits, missing, toVendor };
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

function rewritesIn(alternatives: Alternatives): Rewrite[] {
  return [alternatives].flat().filter(isDefined);
}

function callsHelper(rewrite: Rewrite): boolean {
  const helpers = new Set<string>();
  rewrite((helper) => {
    helpers.add(helper);
    return helper;
  });
  return helpers.size > 0;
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

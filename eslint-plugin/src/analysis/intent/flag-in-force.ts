import { groupBy, only } from "../collections";
import { type Identity, identityOf } from "../facts/identity";
import { perFile } from "../file";
import { accessOf } from "../graph/accessors";
import { suppliesOf } from "../graph/definitions";
import { commonGuard } from "../graph/guards";
import { storageOfValue } from "../graph/kinds/storage";
import { isOnlyTested, realUsesOf } from "../graph/match";
import { speltName } from "../graph/names";
import { ownConstantOf } from "../graph/plain";
import { type Site, sitesOf, spellingFor } from "../graph/sites";
import type { Call, Value } from "../graph/values";
import type { Order } from "../knowledge/elements";
import { slotOf } from "../program/fields";
import { contains, type Node } from "../syntax/ast";
import {
  flagKeyOf,
  flagParameterOf,
  flagParametersIn,
  flagsIn,
  type FlagUse,
  meaningOf,
  valuesTestedAt,
} from "./order-flags";

/** Only this many uses of flags on one view are looked at. */
const MAX_USES = 64;

/** A flag that decides the order of the data which a call handles. */
export interface FlagInForce {
  readonly flag: Value;
  readonly whenTrue: Order | undefined;
  /** The nearest call that can see the flag: the call itself, or that of a private helper around it. */
  readonly site: Site;
  /** The flag, spelt as it can be there. */
  readonly node: Node;
  /** Its uses on the same data. */
  readonly uses: readonly FlagUse[];
}

type Candidate = Pick<FlagUse, "flag" | "whenTrue" | "node">;

/** What a call works on: its view, or for a helper its first argument that may be one, or its receiver. */
export function dataOf(call: Call): Identity | undefined {
  const data = accessOf(call)?.memory ?? dataArgumentOf(call) ?? call.receiver;
  return data && identityOf(data);
}

function dataArgumentOf(call: Call): Value | undefined {
  return call.args
    .slice(0, flagParameterOf(call)?.index)
    .find((argument) => !ownConstantOf(argument) && storageOfValue(argument).kind !== "number");
}

const usesByData = perFile((file) => groupBy([...flagsIn(file).values()].flat(), ({ call }) => call && dataOf(call)));

export function flagInForce(call: Call): FlagInForce | undefined {
  const { file } = call.at.body;
  const data = dataOf(call);
  const onData = (data === undefined ? undefined : usesByData(file).get(data))?.slice(0, MAX_USES) ?? [];
  const candidates = [...onData.filter((use) => governs(use, call)).reverse(), ...givenToFunction(call, onData)];
  const sites = sitesOf(call, flagParameterOf(call)?.index);
  for (const { flag, whenTrue, node: own } of candidates) {
    const key = flagKeyOf(flag);
    if (valuesTestedAt(call.at).some((tested) => flagKeyOf(tested) === key)) return undefined;
    const site = sites.find((each) => spellingFor(file, each, [own, ...spellingsOf(flag)]));
    const node = site && spellingFor(file, site, [own, ...spellingsOf(flag)]);
    const uses = (flagsIn(file).get(key) ?? []).filter((use) => !use.call || dataOf(use.call) === data);
    if (site && node) return { flag, whenTrue, site, node, uses };
  }
  return undefined;
}

function spellingsOf(flag: Value): Node[] {
  return [flag, ...flag.uses.slice(0, MAX_USES)].map(({ node }) => node).filter(speltName);
}

/** Whether the flag of one use is settled by the time that another call on the same data runs. */
function governs({ flag, call: user, at }: FlagUse, call: Call): boolean {
  const hasRun = at.body === call.at.body && user && user.id < call.id;
  if (hasRun && commonGuard(at.guard, call.at.guard) === at.guard) return true;
  if (flag.kind !== "input") return false;
  if (!flag.object) return flag.slot?.kind === "parameter";
  // The object keeps the order, unless this function is the one that finds it out.
  const takesData = accessOf(call) !== undefined || dataArgumentOf(call) !== undefined;
  const isFoundHere = suppliesOf(flag).supplies.some((supply) => supply.at.body === call.at.body);
  return takesData && flagParameterOf(call)?.whenTrue !== undefined && !isFoundHere;
}

/** A function around the call is told the order, and does not keep it for some other data. */
function givenToFunction(call: Call, onData: readonly FlagUse[]): Candidate[] {
  const { file, node: host } = call.at.body;
  const given = flagParametersIn(file).filter(({ fn }) => fn === host || contains(fn, call.node));
  const { value: flag, node } = only(given) ?? {};
  if (!flag || !node || ownConstantOf(flag)) return [];
  const uses = flagsIn(file).get(flagKeyOf(flag)) ?? [];
  const isForThisData = uses.some((use) => !use.call || onData.includes(use));
  const isForAnyData =
    realUsesOf(flag).length === 0 ? slotOf(file, node)?.reads.length === 0 : !accessOf(call) && isOnlyTested(flag);
  return isForThisData || isForAnyData ? [{ flag, node, whenTrue: meaningOf(flag)?.whenTrue }] : [];
}

import { Script } from "node:vm";
import { toCommonJs } from "../../support/execute.js";
import { applyEdit, fix, lint } from "../../support/lint.js";
import { breachIn } from "./oracles/contract.js";
import { judgeWitnesses } from "./oracles/witnesses.js";
import { programFor } from "./programs/index.js";

const NONSENSE =
  /\{\{|NaN|Infinity|undefined[^,:]|(?:\.\d+|e[+-]\d+) (?:byte|bit)|(?:bit|byte|by|offset) -?\d*\.\d+\b/i;

/** A message without the code that it quotes, and without the names of a witness's inputs. */
const ownWordsOf = (message) => message.replace(/`.*?`/g, "").replace(/[:,] [^:=]+ = /g, ", ");

const commentsIn = (code) => code.split("/* kept */").length;

function faultInEdit({ code, settings }, edit) {
  const edited = applyEdit(code, edit);
  if (commentsIn(edited) < commentsIn(code)) return `An edit drops a comment: ${edit.text}`;
  try {
    new Script(
      settings.filename.endsWith(".ts") ? toCommonJs(edited) : edited.replace(/^(?:import [^;]*;|export )/gm, ""),
    );
  } catch {
    return `An edit does not parse: ${edit.text}`;
  }
  return /NaN|Infinity|undefined/.test(edit.text) && !/NaN|Infinity/.test(code)
    ? `An edit has no number: ${edit.text}`
    : undefined;
}

/** Lints, runs and fixes the program of one seed. It knows the plugin only by its messages and edits. */
export function checkSeed(seed, count) {
  const program = programFor(seed);
  const faults = [];
  const fail = (kind, detail) => detail && faults.push({ kind, seed, detail, code: program.code });
  const messages = lint(program.code, program.settings);
  if (messages.length === 0) return faults;

  const verdicts = judgeWitnesses(program, messages);
  messages.forEach(({ messageId, message, fix, suggestions = [] }, index) => {
    count("reports");
    count(`${verdicts[index]} witnesses`);
    if (messageId === "internalError" || NONSENSE.test(ownWordsOf(message))) fail("error", message);
    else if (["false", "unknown"].includes(verdicts[index]))
      fail("witness", `${verdicts[index]} ${messageId}: ${message}`);
    for (const edit of [fix, ...suggestions.map((suggestion) => suggestion.fix)].filter(Boolean)) {
      count("edits");
      fail("edit", faultInEdit(program, edit));
    }
  });

  if (!messages.some((message) => message.fix)) return faults;
  count("fixed programs");
  try {
    const fixed = fix(program.code, program.settings);
    const breach = breachIn(program, fixed);
    fail("contract", breach && `${breach}\n${fixed}`);
  } catch (error) {
    fail("contract", error.message);
  }
  return faults;
}

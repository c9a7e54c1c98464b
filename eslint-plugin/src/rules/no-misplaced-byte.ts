import type { Hazard } from "../analysis/hazards/hazard";
import { misplacedBytesIn } from "../analysis/hazards/misplaced";
import type { Correction, MisplacedByte, MisplacedKind } from "../analysis/hazards/misplaced/misplaced-byte";
import { unlessDeclared } from "../declarations/overruling";
import { corrected } from "../fixes/placements";
import { createRule } from "./create-rule";

export default createRule<MisplacedKind | Correction["change"], [], MisplacedByte & Hazard>({
  meta: {
    type: "problem",
    docs: { description: "disallow bytes and bits that are doubled, skipped, overlapped, mis-scaled or mis-bracketed" },
    hasSuggestions: true,
    schema: [],
    messages: {
      index: "`{{operand}}` {{fault}}. Read it {{distance}}: {{witness}}.",
      shift: "`{{operand}}` lands at bit {{actual}}, {{fault}}. Shift it to bit {{meant}}: {{witness}}.",
      wrongByte:
        "This stores the bits from {{actual}} up, but the other parts leave it those from {{meant}} up. Shift by {{meant}}: {{witness}}.",
      overlap: "`{{field}}` overwrites {{bytes}} of `{{other}}`, which line {{line}} writes. {{advice}}.",
      gap: "This leaves a hole in the value that line {{line}} also writes. Write it {{distance}}.",
      readTwice: "`{{field}}` overlaps `{{other}}`, which line {{line}} reads. {{advice}}: {{witness}}.",
      unmoved: "{{finding}}. Move it on by {{size}}: {{witness}}.",
      stride: "The loop {{verb}} {{size}} bytes and moves on by {{stride}}. Step by {{size}}: {{witness}}.",
      cursor: "This {{verb}} {{size}} bytes, but the cursor moves on by {{stride}}. Move it by {{size}}: {{witness}}.",
      radix: "A part of {{bits}} bits has {{meant}} values, not {{actual}}. Use {{meant}}: {{witness}}.",
      scale: "A fraction of {{bits}} bits has {{meant}} steps, not {{actual}}. Divide by {{meant}}: {{witness}}.",
      strayPart:
        "This stores a byte of `{{actual}}` among those of `{{meant}}`. Take it from `{{meant}}`: {{witness}}.",
      lowPart: "Beside the bits from {{bits}} up, this does not keep those below. Keep all {{bits}}: {{witness}}.",
      droppedBits:
        "The mask keeps the bits from {{low}} up, and the shift drops those below {{count}}. Shift by {{low}}: {{witness}}.",
      signLost: "This gives the size of a negative {{bits}}-bit value, and not its sign. Negate it: {{witness}}.",
      signExtension:
        "This misreads a signed {{bits}}-bit value. Take {{full}} off those from {{half}} up: {{witness}}.",
      precedence:
        "`{{tighter}}` binds tighter than `{{looser}}`, so `{{grouped}}` is worked out first. Add parentheses: {{witness}}.",
      logical:
        "`{{logical}}` picks one of its operands, and does not combine their bits. Use `{{bitwise}}`: {{witness}}.",
      totalLost: "Each pass overwrites `{{total}}`, so the earlier groups are lost. Add to it: {{witness}}.",
      flagKept: "The continuation bit goes into the value with its group. Mask the byte with 0x7f: {{witness}}.",
      groupStep: "The 7-bit groups of `{{total}}` do not land 7 bits apart. Move on by 7 bits a pass: {{witness}}.",
      lastGroup: "This leaves 128 for the last byte, where it is the continuation bit. Go on above 127: {{witness}}.",
      sharedBits: "This field runs into the next, which starts at bit {{start}}. Mask it with {{mask}}: {{witness}}.",
      move: "Move {{moved}} {{distance}}.",
      shiftBy: "Shift it to match the others.",
      takeFrom: "Take the bits that the others leave.",
      useRadix: "Use {{meant}}.",
      useConstant: "Use {{value}}.",
      useSource: "Take it from `{{meant}}`.",
      keepLowPart: "Keep the low {{bits}} bits.",
      negate: "Negate it.",
      add: "Correct the result.",
      widenStep: "Step by {{size}} bytes.",
      group: "Apply `{{looser}}` first.",
      useBitwise: "Use `{{bitwise}}`.",
      maskGroup: "Mask the byte with 0x7f.",
      keepTotal: "Add the group to `{{total}}`.",
    },
  },
  hazards(file) {
    const all = misplacedBytesIn(file);
    const rereads = unlessDeclared(
      file,
      all.filter(({ kind }) => kind === "readTwice"),
      "place",
    );
    return all.filter((hazard) => hazard.kind !== "readTwice" || rereads.includes(hazard));
  },
  remedies(file, { correction, data }) {
    if (!correction) return {};
    const value = "value" in correction ? correction.value : "";
    return {
      suggest: [
        { messageId: correction.change, data: { moved: "it", ...data, value }, fix: corrected(file, correction) },
      ],
    };
  },
});

/** Text from the user's code goes in `code`, or in a diagram. */
export type Inline = string | { code: string };

/** What a hover says, apart from how an editor is told to draw it. */
export interface HoverContent {
  /** Shown in bold. */
  title: string;
  /** Follows the title on the same line. */
  subtitle?: Inline[];
  /** Lines that are drawn in a fixed-width font. */
  diagram: string[];
  /** Hazards, one paragraph each. */
  warnings?: Inline[][];
  notes?: Inline[][];
  /** Set where the editor's full view of the layout has more to show. */
  hasLayout?: boolean;
}

export const WARNING_MARK = "!";

export function code(text: string): Inline {
  return { code: text };
}

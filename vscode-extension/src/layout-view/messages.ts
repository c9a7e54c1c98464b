import type { Table } from "../../../language-server/src/layout-tables/model";

/** What the user has typed or ticked in the view. */
export interface Controls {
  hex: string;
  at: string;
  isHexadecimal: boolean;
  isWholeFile: boolean;
}

/** All that the view draws. */
export interface Content {
  tables: Table[];
  /** Which code and which bytes it shows. */
  status: string;
  /** What is wrong with the user's input. */
  error?: string;
  hasSample: boolean;
  /** Set where the analysis gave up, so that running the code is worth offering. */
  isIncomplete?: boolean;
  run?: "running" | "shown";
}

export interface ToView {
  content: Content;
  /** Given where they were changed from outside the view. */
  controls?: Controls;
}

export type FromView =
  | { kind: "ready" | "choose file" | "clear" | "copy" | "run" | "leave run" }
  | { kind: "controls"; controls: Controls }
  | { kind: "reveal"; table: number; field: number; takesFocus: boolean };

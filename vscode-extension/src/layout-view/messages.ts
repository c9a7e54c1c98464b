import type { Table } from "../../../language-server/src/layout-tables/model";

/** What the user has typed or ticked in the view. */
export interface Controls {
  hex: string;
  at: string;
  /** Values that are not in the bytes: "fPort=2, mode=1". */
  given: string;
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

/** What the page keeps, so that the view comes back after the window is reloaded. */
export interface Saved {
  subject: { uri: string; offset: number };
  controls: Controls;
  samplePath: string | undefined;
}

export interface ToView {
  content: Content;
  saved: Saved;
  /** Given where they were changed from outside the view. */
  controls?: Controls;
}

export type FromView =
  | { kind: "ready" | "choose file" | "clear" | "copy" | "run" | "leave run" }
  | { kind: "controls"; controls: Controls }
  | { kind: "reveal"; table: number; field: number; takesFocus: boolean; isElsewhere?: boolean };

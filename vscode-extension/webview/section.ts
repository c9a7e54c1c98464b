import {
  BYTES_PER_LINE,
  type DumpByte,
  type DumpLine,
  type Row,
  type Table,
} from "../../language-server/src/layout-tables/model";
import { element } from "./elements";

/** The characters of any 32-bit value, with room to spare. */
const NUMBER_WIDTH = 12;

const STEPS = new Map([
  ["ArrowDown", 1],
  ["ArrowUp", -1],
  ["PageDown", 10],
  ["PageUp", -10],
  ["End", Infinity],
  ["Home", -Infinity],
]);

/** One record: its rows and its dump, which show the same selection. The rows are one stop of the Tab key. */
export class Section {
  readonly root: HTMLElement;
  readonly #rows: HTMLTableRowElement[];
  readonly #bytesByRow = new Map<number, HTMLElement[]>();
  readonly #runs: { start: number; end: number; run: HTMLElement }[] = [];
  readonly #dump: HTMLElement;
  /** The bits that the selected row takes. */
  readonly #bits = element("div", { className: "bits" });
  #selected: number | undefined;

  constructor(
    private readonly table: Table,
    private readonly reveal: (field: number, takesFocus: boolean, isElsewhere?: boolean) => void,
  ) {
    const { title, subtitle, columns, rows, notes, dump } = table;
    this.#rows = rows.map((row, index) => this.#rowOf(row, index));
    const titles = columns.map((column, index) => element("th", { className: this.#classOf(index) }, [column.title]));
    const grid = element("table", { role: "grid", ariaLabel: `Fields of ${title}` }, [
      element("thead", {}, [element("tr", {}, titles)]),
      element("tbody", {}, this.#rows),
    ]);
    this.#dump = element("pre", { className: "dump", tabIndex: 0, role: "group", ariaLabel: `Bytes of ${title}` });
    if (rows.some(({ bits }) => bits)) this.#dump.append(this.#bits);
    for (const line of dump) this.#dump.append(this.#lineOf(line));
    this.root = element("section", {}, [
      element("h2", {}, [element("span", { className: "title" }, [title]), " ", element("small", {}, [subtitle])]),
      grid,
      ...notes.map((note) => element("p", { className: "note" }, [note])),
      ...(dump.length > 0 ? [this.#dump] : []),
    ]);
    this.#rows[rows.findIndex(({ kind }) => kind === "field")]?.setAttribute("tabindex", "0");
  }

  /** Carried over to the section that is drawn in its place, once that is on the page. */
  get state(): { selected?: number; hasFocus: boolean; dumpScroll: number } {
    const hasFocus = this.#rows.some((row) => row === document.activeElement);
    return { selected: this.#selected, hasFocus, dumpScroll: this.#dump.scrollTop };
  }

  set state({ selected, hasFocus, dumpScroll }) {
    if (selected !== undefined && this.table.rows[selected]?.kind === "field") {
      this.#select(selected);
      if (hasFocus && document.hasFocus()) this.#rows[selected]?.focus({ preventScroll: true });
    }
    this.#dump.scrollTop = dumpScroll;
  }

  #classOf(column: number): string {
    const { title = "", isNumeric } = this.table.columns[column] ?? {};
    return `${title.replace(" ", "-")}${isNumeric ? " numeric" : ""}`;
  }

  #rowOf({ kind, cells, field, colour, isPastEnd, elsewhere }: Row, index: number): HTMLTableRowElement {
    const row = element(
      "tr",
      { className: [kind, colourClass(colour), isPastEnd ? "past-end" : ""].join(" ") },
      kind === "heading" ? [this.#cellToEnd(cells, 0)] : this.#cellsOf(cells),
    );
    if (field === undefined) return row;
    row.tabIndex = -1;
    if (elsewhere !== undefined) row.querySelector(".name")?.append(this.#linkTo(elsewhere, field));
    row.addEventListener("focus", () => {
      this.#select(index);
    });
    row.addEventListener("click", () => {
      this.reveal(field, false);
    });
    row.addEventListener("keydown", (event) => {
      const step = STEPS.get(event.key);
      if (step !== undefined) this.#moveFrom(index, step);
      else if (event.key === "Enter" || event.key === " ")
        this.reveal(field, event.key === "Enter", event.shiftKey && elsewhere !== undefined);
      else return;
      event.preventDefault();
    });
    return row;
  }

  #linkTo(place: string, field: number): HTMLElement {
    const words = `Go to the access in ${place}`;
    const link = element("button", {
      className: "elsewhere",
      tabIndex: -1,
      title: `${words} (Shift+Enter)`,
      ariaLabel: words,
    });
    link.addEventListener("click", (event) => {
      event.stopPropagation();
      this.reveal(field, false, true);
    });
    return link;
  }

  /** Long text and bytes have no other order or sign, and would wrap in a column as narrow as a number. */
  #cellsOf(cells: string[]): HTMLElement[] {
    const value = this.table.columns.findIndex(({ title }) => title === "value");
    const isWide = (cells[value]?.length ?? 0) > NUMBER_WIDTH && cells.slice(value + 1).every((cell) => cell === "");
    const own = (isWide ? cells.slice(0, value) : cells).map((cell, column) =>
      element("td", { className: `${this.#classOf(column)}${cell.length > NUMBER_WIDTH ? " long" : ""}` }, [cell]),
    );
    return isWide ? [...own, this.#cellToEnd(cells, value)] : own;
  }

  #cellToEnd(cells: string[], column: number): HTMLElement {
    return element("td", { className: "wide", colSpan: this.table.columns.length - column }, [cells[column] ?? ""]);
  }

  #moveFrom(index: number, step: number): void {
    const fields = this.table.rows.flatMap(({ kind }, row) => (kind === "field" ? row : []));
    const next = fields[Math.min(Math.max(fields.indexOf(index) + step, 0), fields.length - 1)];
    this.#focus(next ?? index);
  }

  #focus(index: number): void {
    const row = this.#rows[index];
    row?.focus({ preventScroll: true });
    // The dump floats over the last rows.
    if (row) row.style.scrollMarginBottom = `${this.#dump.offsetHeight}px`;
    row?.scrollIntoView({ block: "nearest" });
  }

  #lineOf({ start, offset, bytes, followsGap }: DumpLine): HTMLElement {
    const drawn = (spell: (run: DumpByte[]) => string) =>
      runsOf(bytes).map((own) => {
        const [run, first] = [this.#runOf(own, spell(own)), start + bytes.findIndex((byte) => byte === own[0])];
        this.#runs.push({ start: first, end: first + own.length, run });
        return run;
      });
    const hex = drawn((run) => run.map(({ hex }) => hex).join(" ")).flatMap((run) => [run, " "]);
    const text = drawn((run) => run.map(({ character }) => character).join(""));
    const padding = "   ".repeat(BYTES_PER_LINE - bytes.length);
    const label = element("span", { className: "offset" }, [offset]);
    return element("div", { className: followsGap ? "follows-gap" : "" }, [
      label,
      "  ",
      ...hex,
      `${padding} `,
      ...text,
    ]);
  }

  #runOf([first]: DumpByte[], text: string): HTMLElement {
    const index = first?.row;
    if (index === undefined) return element("span", { className: "unused" }, [text]);
    const row = this.table.rows[index];
    const run = element(
      "span",
      { className: `run ${colourClass(row?.colour)}`, title: row?.cells.slice(2, 5).join("  ") },
      [text],
    );
    run.addEventListener("click", () => {
      this.#focus(index);
      if (row?.field !== undefined) this.reveal(row.field, false);
    });
    this.#bytesByRow.set(index, [...(this.#bytesByRow.get(index) ?? []), run]);
    return run;
  }

  #select(index: number): void {
    for (const marked of this.root.querySelectorAll(".selected")) marked.classList.remove("selected");
    for (const [at, row] of this.#rows.entries())
      if (row.hasAttribute("tabindex")) row.tabIndex = at === index ? 0 : -1;
    this.#selected = index;
    // A byte has the colour of one row, though several bit fields may lie in it.
    const { bits, cells } = this.table.rows[index] ?? {};
    const shared =
      bits && this.#runs.filter(({ start, end }) => start < bits.end && bits.start < end).map(({ run }) => run);
    const runs = shared ?? this.#bytesByRow.get(index) ?? [];
    this.#bits.textContent = bits ? `${bits.picture}  ${cells?.[3] ?? ""}` : "";
    for (const marked of [this.#rows[index], ...runs]) marked?.classList.add("selected");

    const [run] = runs;
    const { scrollTop, clientHeight } = this.#dump;
    const isHidden = run && (run.offsetTop < scrollTop || run.offsetTop + run.offsetHeight > scrollTop + clientHeight);
    if (isHidden) this.#dump.scrollTop = run.offsetTop - clientHeight / 2;
  }
}

function colourClass(colour: number | undefined): string {
  return colour === undefined ? "" : `colour-${colour}`;
}

/** Neighbouring bytes of one field. */
function runsOf(bytes: DumpByte[]): DumpByte[][] {
  const runs: DumpByte[][] = [];
  for (const [index, byte] of bytes.entries()) {
    if (index === 0 || byte.row !== bytes[index - 1]?.row) runs.push([]);
    runs.at(-1)?.push(byte);
  }
  return runs;
}

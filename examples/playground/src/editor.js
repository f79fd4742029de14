import { element } from "./element.js";

/** Nothing is drawn past this column. */
const WIDEST = 2000;

/**
 * A text area with line numbers, and marks that are drawn behind its text. Only the lines in view are drawn.
 * A mark is `{ kind, line, column, length, message? }`, and of those on a line the first with a message is shown.
 */
export class Editor {
  #backdrop;
  #gutter;
  #lines = [""];
  #marks = new Map();

  constructor(root) {
    this.area = root.querySelector("textarea");
    this.#backdrop = root.querySelector(".backdrop");
    this.#gutter = root.querySelector(".gutter");
    this.area.addEventListener("input", () => this.#reset());
    this.area.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.area);
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    if (text === this.text) return;
    this.area.value = text;
    this.area.setSelectionRange(0, 0);
    this.#reset();
  }

  set marks(marks) {
    this.#marks = new Map();
    for (const mark of marks) {
      if (!this.#marks.has(mark.line)) this.#marks.set(mark.line, []);
      this.#marks.get(mark.line).push(mark);
    }
    this.#draw();
  }

  select({ line, column, length }) {
    const start = this.#lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    this.area.focus();
    this.area.setSelectionRange(start, start + length);
    this.area.scrollTop = (line - 1) * this.#lineHeight - this.area.clientHeight / 3;
  }

  get #lineHeight() {
    return parseFloat(getComputedStyle(this.area).lineHeight);
  }

  #reset() {
    this.#lines = this.text.split("\n");
    this.marks = [];
  }

  #draw() {
    const { scrollTop, scrollLeft, clientHeight } = this.area;
    const height = this.#lineHeight;
    const first = Math.max(0, Math.floor(scrollTop / height) - 1);
    const rows = this.#lines.slice(first, first + Math.ceil(clientHeight / height) + 2).map((text, index) => {
      const line = first + index + 1;
      const marks = this.#marks.get(line) ?? [];
      return { text, line, marks, finding: marks.find(({ message }) => message) };
    });
    this.#gutter.replaceChildren(
      ...rows.map(({ line, finding }) => element("div", { className: finding?.kind ?? "" }, line)),
    );
    this.#backdrop.replaceChildren(...rows.map(drawRow));
    for (const layer of [this.#gutter, this.#backdrop])
      layer.style.setProperty("--y", `${first * height - scrollTop}px`);
    this.#backdrop.style.setProperty("--x", `${-scrollLeft}px`);
  }
}

/** Each mark has a copy of the line before it, unseen, which puts it in place whatever the characters' widths. */
function drawRow({ text, marks, finding }) {
  const layers = marks
    .filter(({ column }) => column <= WIDEST)
    .slice(0, 100)
    .map(({ kind, column, length }) => {
      const marked = text.slice(column - 1, column - 1 + length) || " ";
      return element("span", {}, text.slice(0, column - 1), element("mark", { className: kind }, marked));
    });
  if (finding && text.length <= WIDEST)
    layers.push(element("span", {}, element("code", {}, text), element("em", {}, finding.message)));
  return element("div", { className: finding?.kind ?? "" }, ...layers);
}

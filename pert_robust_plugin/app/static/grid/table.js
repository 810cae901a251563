// The grid's rows as the server has them, the changes sent to it, and the way back.

import { tell } from "../messages.js";
import { busyWith } from "../progress.js";
import { allSent, asJson, ask, complain, send } from "../server.js";
import { upload } from "../upload.js";

/** By table, so that undo outlasts a visit to another step. */
const histories = new Map();

export class Table {
  columns = [];
  rows = [];
  #element;
  #onChange;
  #loaded = {};
  #waiting = 0;
  /** Rows that the server has sent, held back so that they do not overwrite what was typed since. */
  #answered = new Map();

  constructor(element, onChange) {
    this.#element = element;
    this.#onChange = onChange;
  }

  get #history() {
    const { edit } = this.#element.dataset;
    if (!histories.has(edit)) histories.set(edit, { undo: [], redo: [] });
    return histories.get(edit);
  }

  async load() {
    const { source, revision } = this.#element.dataset;
    const isCurrent = source === this.#loaded.source && Number(revision) <= this.#loaded.revision;
    if (isCurrent || this.#waiting) return;
    const table = await (await ask(source)).json();
    if (this.#waiting || source !== this.#element.dataset.source) return;
    this.#loaded = { source, revision: table.revision };
    this.columns = table.columns;
    this.rows = table.rows;
    this.#answered.clear();
    this.#onChange();
  }

  /** Our remarks are no part of what is copied, and are passed over by what is pasted. */
  get dataColumns() {
    return this.columns.flatMap((column, index) => (column.look === "remark" ? [] : [index]));
  }

  canEdit(row, column) {
    return Boolean(this.columns[column]?.editable && this.rows[row] && !this.rows[row].locked);
  }

  /** `cells` are [row, column, text]. They show at once, and the server's reading of them follows. */
  write(cells) {
    const open = cells.filter(([row, column]) => this.canEdit(row, column));
    if (!open.length) return;
    for (const [row, column, text] of open) this.rows[row].cells[column] = { text };
    this.#onChange();
    this.#change(this.#send(this.#edits(open)), "undo");
    this.#history.redo = [];
  }

  /** For a page that is closing, which cannot wait for its turn or for an answer. */
  writeAtOnce(cell) {
    fetch(this.#element.dataset.edit, { ...asJson({ edits: this.#edits([cell]) }), keepalive: true });
  }

  import(file) {
    this.#change(upload(this.#element.dataset.import, file), "undo");
  }

  /** `way` is "undo" or "redo". */
  async retrace(way) {
    await allSent();
    const edits = this.#history[way].pop();
    if (edits) await this.#change(this.#send(edits), way === "undo" ? "redo" : "undo");
    else tell(`There is nothing to ${way}.`);
    return edits ? this.rows.findIndex((row) => row.key === edits[0].row) : -1;
  }

  #edits(cells) {
    return cells.map(([row, column, text]) => ({ row: this.rows[row].key, column: this.columns[column].key, text }));
  }

  #send(edits) {
    return send(this.#element.dataset.edit, { edits });
  }

  #change(request, wayBack) {
    this.#waiting += 1;
    const answered = (answer) => {
      tell(answer.news);
      if (answer.undo.length) this.#history[wayBack].push(answer.undo);
      this.#take(answer);
    };
    const refused = (error) => {
      this.#loaded = {};
      complain(error);
    };
    const done = () => {
      this.#waiting -= 1;
      this.#element.dispatchEvent(new Event("edited", { bubbles: true }));
    };
    return busyWith(request.then(answered, refused).finally(done));
  }

  /** With no `rows`, or after a change from elsewhere, the next `load` fetches the whole table. */
  #take({ rows, revision, before }) {
    if (!rows || before !== this.#loaded.revision) {
      this.#loaded = {};
      return;
    }
    this.#loaded.revision = revision;
    for (const row of rows) this.#answered.set(row.key, row);
    if (this.#waiting > 1) return;
    this.rows = this.rows.map((row) => this.#answered.get(row.key) ?? row);
    this.#answered.clear();
    this.#onChange();
  }
}

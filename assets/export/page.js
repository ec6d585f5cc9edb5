// @ts-check
"use strict";

/**
 * @typedef {object} Row
 * @property {HTMLAnchorElement} element
 * @property {HTMLElement} reports
 * @property {Row | undefined} parent
 * @property {boolean} hasChildren
 * @property {boolean} isUnfolded
 */

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

const tree = byId("tree");
const findBox = /** @type {HTMLInputElement} */ (byId("find"));
const rows = readRows();
/** @type {Row | undefined} */
let selected;

/** @returns {Row[]} Each row before its children. */
function readRows() {
  /** @type {Row[]} */
  const lineage = [];
  return Array.from(tree.querySelectorAll("a"), (element) => {
    lineage.length = Number(element.getAttribute("aria-level")) - 1;
    const parent = lineage.at(-1);
    if (parent) parent.hasChildren = true;
    element.tabIndex = -1;
    const row = { element, reports: byId(element.hash.slice(1)), parent, hasChildren: false, isUnfolded: false };
    lineage.push(row);
    return row;
  });
}

/** Hides the rows below folded ones. */
function refresh() {
  for (const { element, parent, hasChildren, isUnfolded } of rows) {
    element.hidden = parent !== undefined && (parent.element.hidden || !parent.isUnfolded);
    if (hasChildren) element.setAttribute("aria-expanded", String(isUnfolded));
  }
}

/**
 * Selects a row and brings it into sight.
 * @param {Row | undefined} row
 * @param {boolean} [takesFocus]
 */
function select(row, takesFocus = true) {
  if (!row) return;
  if (selected) mark(selected, false);
  if (selected !== row) byId("reports").scrollTop = 0;
  selected = row;
  mark(row, true);
  for (let above = row.parent; above; above = above.parent) above.isUnfolded = true;
  refresh();
  if (takesFocus) row.element.focus({ preventScroll: true });
  row.element.scrollIntoView({ block: "nearest" });
}

/**
 * @param {Row} row
 * @param {boolean} isSelected
 */
function mark({ element, reports }, isSelected) {
  element.setAttribute("aria-selected", String(isSelected));
  element.tabIndex = isSelected ? 0 : -1;
  reports.classList.toggle("selected", isSelected);
}

/** @param {Row} row */
function toggle(row) {
  row.isUnfolded = !row.isUnfolded;
  select(row);
}

/** @param {number} distance In visible rows. It stops at either end. */
function move(distance) {
  const visible = rows.filter((row) => !row.element.hidden);
  const place = visible.findIndex((row) => row === selected) + distance;
  select(visible[Math.max(0, Math.min(place, visible.length - 1))]);
}

function foldToPath() {
  for (const row of rows) row.isUnfolded = row.element.classList.contains("path");
  select(rows.find((row) => row.element.classList.contains("goal")) ?? rows[0]);
}

/**
 * Selects a row with the number or the text that is in the box, ignoring spaces.
 * @param {-1 | 0 | 1} direction With 0, the selection stays if it matches.
 */
function find(direction) {
  /** @type {(text: string | null | undefined) => string} */
  const squeezed = (text) => (text ?? "").replace(/\s/g, "");
  const wanted = squeezed(findBox.value);
  /** @type {(row: Row) => boolean} */
  const matches = ({ element }) =>
    squeezed(element.querySelector(".id")?.textContent) === wanted ||
    squeezed(element.querySelector("code")?.textContent).includes(wanted);
  const places = wanted ? rows.flatMap((row, place) => (matches(row) ? [place] : [])) : [];
  const from = rows.findIndex((row) => row === selected) + direction;
  const place =
    direction < 0
      ? (places.findLast((place) => place <= from) ?? places.at(-1))
      : (places.find((place) => place >= from) ?? places.at(0));
  const outcome = place === undefined ? "no match" : `${places.indexOf(place) + 1} of ${places.length}`;
  byId("found").textContent = wanted && outcome;
  if (place !== undefined) select(rows[place], document.activeElement !== findBox);
}

/** @type {[string[], (row: Row) => void][]} */
const KEYS = [
  [["ArrowDown", "j"], () => move(1)],
  [["ArrowUp", "k"], () => move(-1)],
  [["PageDown"], () => move(10)],
  [["PageUp"], () => move(-10)],
  [["Home", "g"], () => move(-Infinity)],
  [["End", "G"], () => move(Infinity)],
  [["ArrowRight", "l"], (row) => row.hasChildren && (row.isUnfolded ? move(1) : toggle(row))],
  [["ArrowLeft", "h"], (row) => (row.hasChildren && row.isUnfolded ? toggle(row) : select(row.parent))],
  [["Enter", " "], toggle],
  [["/"], () => findBox.select()],
  [["n"], () => find(1)],
  [["N"], () => find(-1)],
];

document.addEventListener("keydown", (event) => {
  const target = /** @type {Node} */ (event.target);
  const isForTree = tree.contains(target) || target === document.body || (target !== findBox && event.key === "/");
  const action = KEYS.find(([keys]) => keys.includes(event.key))?.[1];
  if (!action || !selected || !isForTree || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action(selected);
});

/** @type {(hash: string | undefined) => Row | undefined} */
const rowAt = (hash) => rows.find((row) => row.element.hash === hash);

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const row = rowAt(target.closest("a")?.hash);
  if (!row) return;
  event.preventDefault();
  if (target.matches(".fold") || (row === selected && tree.contains(target))) toggle(row);
  else select(row);
});

findBox.addEventListener("input", () => find(0));
findBox.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" && event.key !== "Escape") return;
  event.preventDefault();
  event.stopPropagation();
  select(selected);
});

byId("fold").addEventListener("click", foldToPath);
byId("unfold").addEventListener("click", () => {
  for (const row of rows) row.isUnfolded = true;
  select(selected);
});
byId("theme").addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});
addEventListener("hashchange", () => select(rowAt(location.hash)));

document.documentElement.classList.add("scripted");
byId("controls").hidden = false;
foldToPath();
select(rowAt(location.hash));

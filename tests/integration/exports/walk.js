/**
 * Does each act to the page, then replaces the page with what was in sight after each.
 * @param {{key?: string, click?: string, find?: string}[]} acts
 */
function walk(acts) {
  /** @type {(selector: string) => Element[]} */
  const inSight = (selector) => [...document.querySelectorAll(selector)].filter((element) => element.checkVisibility());
  const seen = acts.map(({ key, click, find }) => {
    if (key) document.activeElement?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    if (click) /** @type {HTMLElement} */ (document.querySelector(click)).click();
    if (find) {
      const box = /** @type {HTMLInputElement} */ (document.querySelector("input"));
      box.value = find;
      box.dispatchEvent(new Event("input"));
    }
    return [...inSight("article").map(({ id }) => Number(id.slice(1))), inSight("[role=treeitem]").length];
  });
  document.documentElement.textContent = JSON.stringify(seen);
}

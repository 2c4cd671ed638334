// Lets a reader filter the page's tables by words, and sort them by a column.

/**
 * A figure in either language's style, or NaN.
 * @param {string} text
 * @returns {number}
 */
function figureIn(text) {
  const plain = text.replace(/[\s%]/g, "").replace("−", "-");
  return Number(plain.replace(/,/g, document.documentElement.lang === "sv" ? "." : "") || NaN);
}

/**
 * Rows with no figure come last either way.
 * @param {HTMLTableSectionElement} body
 * @param {HTMLTableCellElement} heading
 * @returns {void}
 */
function sortBy(body, heading) {
  const isNumeric = heading.classList.contains("number");
  const before = heading.getAttribute("aria-sort");
  const isDescending = before ? before === "ascending" : isNumeric;
  heading.parentElement?.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", isDescending ? "descending" : "ascending");
  const sign = isDescending ? -1 : 1;
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
  const rows = [...body.rows].map((row) => {
    const text = row.cells[heading.cellIndex].textContent ?? "";
    return { row, text, figure: figureIn(text) };
  });
  rows.sort((one, other) =>
    isNumeric
      ? Number(isNaN(one.figure)) - Number(isNaN(other.figure)) || sign * (one.figure - other.figure) || 0
      : sign * collator.compare(one.text, other.text),
  );
  body.append(...rows.map(({ row }) => row));
}

/**
 * @param {string} typed
 * @returns {void}
 */
function showOnly(typed) {
  const words = typed.toLowerCase().split(/\s+/);
  for (const row of document.querySelectorAll("tr")) {
    const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
    row.hidden = !row.closest("thead, .charted") && !words.every((word) => text.includes(word));
  }
}

for (const table of document.querySelectorAll("table")) {
  for (const heading of table.querySelectorAll("th")) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    button.addEventListener("click", () => sortBy(table.tBodies[0], heading));
    heading.append(button);
  }
}
const filter = document.querySelector(".filter")?.querySelector("input");
filter?.addEventListener("input", () => showOnly(filter.value));
// After Back, the browser puts the words in the field again without an input event.
window.addEventListener("pageshow", () => showOnly(filter?.value ?? ""));
filter?.parentElement?.removeAttribute("hidden");
